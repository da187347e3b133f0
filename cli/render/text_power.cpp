#include <fmt/format.h>

#include <algorithm>

#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {

std::string render_text(const PowerReport& report) {
  const PowerOptions& options = report.options;
  std::string text =
      fmt::format("Power against the process {}, at level {}\n\n", report.process, options.level);
  const bool is_simulated = report.result.method == Method::monte_carlo;
  std::vector<std::string> heading{"Test", "n", "Power"};
  if (is_simulated) {
    text += field("Patterns", fmt::format("{} at each n", with_commas(options.patterns)));
    text += field("Calibration",
                  method_text(Method::monte_carlo, options.replicates, report.result.seed));
    heading.emplace_back("Standard error");
  } else {
    text += field("Method", "asymptotic: the noncentral limit law");
  }
  const auto cells_of = [&](const Power& power) {
    std::vector cells{std::string(name_of(power.test)), with_commas(power.n),
                      fmt::format("{:.3f}", power.power),
                      fmt::format("{:.3f}", power.standard_error)};
    cells.resize(heading.size());
    return cells;
  };
  Table rows{heading};
  std::ranges::transform(report.result.results, std::back_inserter(rows), cells_of);
  text += rows.size() > 1 ? "\n" + text_table(rows) : "";
  if (options.target) {
    rows = {heading};
    for (const auto& [test, reached] : report.result.sample_sizes) {
      rows.push_back(
          reached ? cells_of(*reached)
                  : std::vector{std::string(name_of(test)),
                                fmt::format("more than {}", with_commas(report.result.max_n))});
    }
    text += fmt::format("\nPoints needed for a power of {}{}:\n\n{}", *options.target,
                        is_simulated ? ", within simulation error" : "", text_table(rows));
  }
  return text;
}

}  // namespace cornerstat::cli
