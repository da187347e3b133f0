#include <fmt/format.h>

#include <algorithm>

#include "commands/commands.hpp"
#include "commands/steps.hpp"
#include "render/page.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

/// Past this a search for pairs in every replicate takes minutes.
constexpr std::size_t most_compared_points = 50'000;

/// As many as keep the whole page to seconds.
std::uint64_t replicates_for(std::size_t n) {
  if (n <= 5000) {
    return n <= 200 ? default_replicates : 999;
  }
  return n <= 20'000 ? 199 : 99;
}

std::string obstacle_to_comparing(const Input& input, bool is_insisted_on) {
  const std::size_t n = input.points().size();
  if (input.window().intensity()) {
    return "they cannot allow for an intensity, as 'cornerstat scales' can";
  }
  if (input.source().is_geographic) {
    return "they need true distances, which longitude and latitude do not give";
  }
  if (n < 2) {
    return "they need two points";
  }
  return n > most_compared_points && !is_insisted_on
             ? fmt::format("they are slow past {} points. Give --replicates to include them",
                           with_commas(most_compared_points))
             : "";
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("-_./:,=+").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) {
    return word;
  }
  std::string quoted = "'";
  for (const char c : word) {
    quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  }
  return quoted + "'";
}

}  // namespace

Output run(const ReportArguments& arguments) {
  const Input input(arguments.input);
  const Scene scene = input.scene(arguments.run.units);
  ProgressBar bar(arguments.run.quiet);
  const auto next_part = [&] { return bar.execution(arguments.run.threads); };
  Page page;

  RegionsOptions options = arguments.options;
  options.replicates = arguments.replicates.value_or(replicates_for(scene.points.size()));
  options.execution = next_part();
  page.regions = localise(input, arguments.choice, options);
  const std::uint64_t seed = page.regions.result.seed;

  const std::string obstacle = obstacle_to_comparing(input, arguments.replicates.has_value());
  // Beside the other tests it has their replicates, so that the page shows one p-value for it.
  const Method method = obstacle.empty() ? Method::monte_carlo : Method::automatic;
  page.test.source = page.regions.source;
  page.test.result = input.analyse(csr_test, TestOptions{.method = method,
                                                         .replicates = options.replicates,
                                                         .seed = seed,
                                                         .execution = next_part()});
  page.overview = plot_pattern(scene);
  page.overview.push_back(plot_tested(input, page.test.result, next_part()));

  if (obstacle.empty()) {
    CompareOptions rivals;
    rivals.replicates = options.replicates;
    rivals.seed = seed;
    rivals.execution = next_part();
    page.comparison.emplace().source = page.test.source;
    page.comparison->result = input.analyse(compare, rivals);
    page.overview.push_back(plot_envelope(scene, page.comparison->result));
  }
  page.why_not_compared = fmt::format(
      "The classical tests for clusters and regular spacing were left out: {}.", obstacle);
  page.maps = plot_localised(scene, page.regions);

  page.command = "cornerstat";
  for (const std::string& word : arguments.words) {
    page.command += " " + shell_word(word);
  }
  page.command += options.seed ? "" : fmt::format(" --seed {}", seed);
  warn(warnings_of(page), arguments.run);
  return {.result = render_html(page)};
}

}  // namespace cornerstat::cli
