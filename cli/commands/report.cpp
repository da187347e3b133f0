#include <fmt/format.h>

#include <algorithm>

#include "commands/commands.hpp"
#include "commands/economy.hpp"
#include "commands/memory.hpp"
#include "commands/steps.hpp"
#include "cornerstat/duplicates.hpp"
#include "render/page/page.hpp"
#include "src/support/random.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

constexpr const char* too_many_axes =
    "spots are found in one to three dimensions. Choose fewer with --columns.";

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

/// What repeats the run.
std::string command_for(const ReportArguments& arguments, std::optional<std::uint64_t> seed) {
  std::string command = "cornerstat";
  for (const std::string& word : arguments.words) {
    command += " " + shell_word(word);
  }
  return command + (arguments.seed || !seed ? "" : fmt::format(" --seed {}", *seed));
}

Output cohort_page(const ReportArguments& arguments) {
  CohortArguments own{
      {arguments.input, arguments.run}, arguments.subject, arguments.between, arguments.block};
  own.options.scales = arguments.scales;
  own.options.metric = arguments.metric;
  own.options.replicates = arguments.replicates;
  own.options.seed = arguments.seed;
  const CohortReport report = test_cohort(own);
  warn(warnings_of(report), arguments.run);
  return {.result = render_html(report, command_for(arguments, report.result.seed))};
}

/// Runs the commands that a page gathers, on one input and with one seed.
class Gatherer {
 public:
  explicit Gatherer(const ReportArguments& arguments)
      : arguments_(arguments),
        input_(arguments.input),
        scene_(input_.scene(arguments.run.units)),
        bar_(arguments.run.quiet),
        source_(input_.source()) {
    // The groups of --within are for the marks alone, so a repeat across two counts.
    if (const auto warning = check_duplicates(input_.points())) {
      frontend::Wording().add(source_.warnings, {*warning});
    }
    bool relative = arguments.metric.relative;
    // Scales that were given would change their meaning, so with those the ruler refuses.
    if (source_.is_geographic && n_axes() > 2 && !relative && arguments.scales.empty()) {
      relative = true;
      source_.warnings.push_back(
          {"coordinates", fmt::format("{} is not in kilometres like the other axes, so scales are "
                                      "shares of each side, as with --relative.",
                                      source_.columns[2])});
    }
    ruler_ = ruler_for(input_, relative, arguments.run.units.value_or(""), {}, source_);
    if (const auto& within = arguments.input.read.group_column;
        within && map_points(input_, *within, 0).group) {
      source_.warnings.push_back(
          {"coordinates", "in the sections on the points alone, " +
                              overlaid_warning(*within, frontend::Separation::none, {})});
    }
  }

  /// The sections that may refuse a flag come before the slowest.
  Page gather() && {
    require_memory(input_, Load::simulation, arguments_.run.threads);
    require_memory(input_, n_axes() > 3 ? Load::law : Load::spots, arguments_.run.threads,
                   arguments_.scales, ruler_.metric);
    std::optional<ChosenMarks> chosen;
    if (!arguments_.input.read.mark_columns.empty()) {
      require_memory(input_, Load::marks, arguments_.run.threads, arguments_.scales);
      chosen.emplace(input_, arguments_.input.read.group_column);
    }
    page_.seed = detail::resolve_seed(arguments_.seed);
    add_regions();
    add_scales();
    if (chosen) {
      add_marks(*chosen);
    }
    add_test();
    add_spots();
    add_comparison();

    page_.pattern = plot_fitted(scene_, page_.test.result.fit);
    if (const auto& intensity = input_.window().intensity(); intensity && n_axes() == 2) {
      page_.pattern.push_back(plot_intensity(scene_, *intensity));
    }
    page_.command = command_for(arguments_, seed());
    return std::move(page_);
  }

 private:
  [[nodiscard]] std::size_t n() const { return scene_.points.size(); }
  [[nodiscard]] std::size_t n_axes() const { return scene_.points.dim(); }
  [[nodiscard]] std::uint64_t seed() const { return page_.seed; }
  Execution next_part() { return bar_.execution(arguments_.run.threads); }

  [[nodiscard]] std::optional<std::uint64_t> test_replicates() const {
    return arguments_.replicates ? arguments_.replicates : replicates_without_law(n());
  }

  /// Records replicates that the page chose, if they are fewer than the command's `usual` ones.
  void note_economy(const std::string& command, const Economy& economy, std::uint64_t usual) {
    if (!arguments_.replicates && economy.replicates > 0 && economy.replicates < usual) {
      page_.economies[command] = economy;
    }
  }

  /// For `scales`, `spots` and `marks`.
  template <class Options>
  Options with_scales(std::optional<std::uint64_t> replicates) {
    return {.scales = arguments_.scales,
            .metric = ruler_.metric,
            .replicates = replicates,
            .seed = seed(),
            .execution = next_part()};
  }

  /// For `test`, `scales` and `spots`.
  template <class Options>
  [[nodiscard]] Options with_jitter(Options options) const {
    options.jitter = arguments_.jitter;
    options.rounding = arguments_.rounding;
    options.step = arguments_.step;
    return input_.ordered(options);
  }

  void add_regions() {
    RegionsOptions options = arguments_.options;
    page_.has_chosen_regions =
        !options.grids.empty() || !arguments_.choice.boxes.empty() || arguments_.choice.boxes_file;
    if (!input_.habitat().empty()) {
      if (page_.has_chosen_regions || options.studentise || options.step_down) {
        throw InputError(
            "regions cannot allow for a fitted intensity, though spots do. Leave out --grid, "
            "--box, --boxes, --studentise and --step-down.");
      }
      page_.regions.why_absent = "regions cannot allow for a fitted intensity.";
      return;
    }
    const Economy economy = arguments_.replicates
                                ? Economy{*arguments_.replicates}
                                : economy_of_regions(scene_, page_.has_chosen_regions);
    options.replicates = economy.replicates;
    if (economy.grid) {
      options.grids = {*economy.grid};
    }
    options.seed = seed();
    options.execution = next_part();
    const RegionsReport& report =
        page_.regions.report.emplace(localise(input_, arguments_.choice, options));
    if (report.components) {
      page_.regions.figures = {plot_components(*report.components, scene_.columns)};
    }
    append(page_.regions.figures, plot_regions(scene_, report.result));
    note_economy("regions", economy, default_replicates);
  }

  void add_scales() {
    try {
      const ScalesResult result =
          input_.analyse(scales, with_jitter(with_scales<ScalesOptions>(test_replicates())));
      page_.scales = {ScalesReport{source_, ruler_, result}, {plot_scales(result, ruler_)}};
      note_economy("scales", {result.replicates}, 999);
    } catch (const InputError& error) {
      // If the regions took these points, the fault is with --scales, or else with a window too
      // intricate for this kernel.
      if (!arguments_.scales.empty() || !page_.regions.report) {
        throw;
      }
      page_.scales.why_absent = error.what();
    }
  }

  void add_spots() {
    if (n_axes() > 3) {
      page_.spots.why_absent = too_many_axes;
      return;
    }
    try {
      SpotsReport report{.source = source_,
                         .ruler = ruler_,
                         .result = input_.analyse(
                             spots, with_jitter(with_scales<SpotsOptions>(arguments_.replicates)))};
      page_.spots.figures = plot_spots(scene_, report.result);
      page_.spots.report = std::move(report);
    } catch (const InputError& error) {  // That window again, or scales too fine for a grid.
      page_.spots.why_absent = error.what();
    }
  }

  void add_marks(const ChosenMarks& chosen) {
    auto options = with_scales<MarksOptions>(arguments_.replicates);
    options.alternative = arguments_.alternative.value_or(options.alternative);
    const MarksReport& report = page_.marks.report.emplace(chosen.test(source_, ruler_, options));
    if (std::ranges::count(report.result.marks, MarkResult::Status::tested, &MarkResult::status) >
        0) {
      page_.marks.figures = chosen.plot(scene_, report);
    }
    try {
      const MarkResult& first = *frontend::by_rank(report.result.marks)[0];
      if (first.rank == 0 || n_axes() > 3) {
        throw InputError(first.rank == 0 ? "no mark could be tested." : too_many_axes);
      }
      require_memory(input_, Load::mark_spots, arguments_.run.threads, arguments_.scales,
                     ruler_.metric);
      page_.mark_spots = chosen.locate(scene_, report, &first - report.result.marks.data(),
                                       with_scales<SpotsOptions>(arguments_.replicates));
    } catch (const InputError& error) {
      page_.mark_spots.why_absent = error.what();
    }
    if (report.labels.size() > 2) {
      add_pairs();
    }
  }

  void add_pairs() {
    try {
      PairsArguments own{{arguments_.input, arguments_.run}};
      own.options.scales = arguments_.scales;
      own.options.metric.relative = ruler_.metric.relative;
      const PairsReport& report = page_.pairs.report.emplace(test_pairs(input_, own, next_part()));
      page_.pairs.figures = plot_pairs(report);
    } catch (const InputError& error) {  // Too many labels, say.
      page_.pairs.why_absent = error.what();
    }
  }

  void add_test() {
    const TestOptions options{.replicates = test_replicates().value_or(default_replicates),
                              .seed = seed(),
                              .execution = next_part()};
    page_.test = {source_, input_.analyse(csr_test, with_jitter(options))};
    if (const auto& regions = page_.regions.report) {
      page_.test_figures = {plot_tested(input_, page_.test.result, next_part())};
      append(page_.test_figures, plot_excess(scene_, regions->excess));
    }
    note_economy("test", {page_.test.result.counts.replicates}, default_replicates);
  }

  [[nodiscard]] std::string obstacle_to_comparing() const {
    if (input_.window().intensity() || !input_.habitat().empty()) {
      return "they cannot allow for an intensity.";
    }
    if (source_.is_geographic) {
      return "they need true distances, which longitude and latitude do not give.";
    }
    if (arguments_.metric.relative) {
      return "they need true distances, which axes of unlike units (--relative) do not give.";
    }
    return n() < 2 ? "they need two points." : "";
  }

  void add_comparison() {
    page_.comparison.why_absent = obstacle_to_comparing();
    if (!page_.comparison.why_absent.empty()) {
      return;
    }
    const Economy economy =
        arguments_.replicates ? Economy{*arguments_.replicates} : economy_of_comparison(scene_);
    const CompareOptions options{.rivals = {.ripley = {.radii = economy.radii}},
                                 .replicates = economy.replicates,
                                 .seed = seed(),
                                 .execution = next_part()};
    const CompareResult result = input_.analyse(compare, options);
    page_.comparison = {CompareReport{.source = source_, .result = result},
                        {plot_envelope(scene_, result)}};
    note_economy("compare", economy, CompareOptions().replicates);
  }

  const ReportArguments& arguments_;
  const Input input_;
  const Scene scene_;
  ProgressBar bar_;
  Provenance source_;
  frontend::Ruler ruler_;
  Page page_;
};

}  // namespace

Output run(const ReportArguments& arguments) {
  if (arguments.subject || arguments.between || arguments.block) {
    return cohort_page(arguments);
  }
  const ReadOptions& read = arguments.input.read;
  if ((read.group_column || arguments.alternative) && read.mark_columns.empty()) {
    throw InputError(fmt::format("{} is for marks. Give --labels or --values too, or leave it out.",
                                 read.group_column ? "--within" : "--alternative"));
  }
  const Page page = Gatherer(arguments).gather();
  warn(warnings_of(page), arguments.run);
  return {.result = render_html(page)};
}

}  // namespace cornerstat::cli
