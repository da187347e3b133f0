#include <fmt/format.h>

#include <algorithm>

#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

std::string share_text(double part, double whole) {
  return fmt::format("{:.1f}%", 100 * part / whole);
}

std::string region_name(const RegionResult& region, const RegionsResult& result) {
  if (!region.grid) {
    return fmt::format("box {}", region.index[0] + 1);
  }
  std::vector<std::string> parts;
  for (const std::size_t position : region.index) {
    parts.push_back(std::to_string(position));
  }
  return (result.grids.size() > 1 ? grid_name(result.grids[*region.grid]) + ": " : "") +
         joined(parts, ",");
}

/// Leaves out the axes that the region spans whole, unless it is the whole.
std::string extent_text(const RegionResult& region, const RegionsReport& report) {
  const RegionsResult& result = report.result;
  std::vector<std::string> ranges;
  for (std::size_t k = 0; k < result.dim; ++k) {
    const double side = result.window.upper[k] - result.window.lower[k];
    const double width = region.upper[k] - region.lower[k];
    const double size = std::max(std::abs(region.lower[k]), std::abs(region.upper[k]));
    const int digits = std::max(3 + static_cast<int>(std::log10(2 * size / width)),
                                std::min(15, 1 + static_cast<int>(std::log10(size))));
    if (width < side * (1 - 1e-9)) {
      ranges.push_back(fmt::format("{} {:.{}g} to {:.{}g}", report.source.columns[k],
                                   region.lower[k], digits, region.upper[k], digits));
    }
  }
  return ranges.empty() ? "the whole window" : joined(ranges, ", ");
}

}  // namespace

std::string grid_name(const Grid& grid) {
  std::vector<std::string> parts(grid.size());
  std::ranges::transform(grid, parts.begin(), [](std::size_t n) { return std::to_string(n); });
  return joined(parts, "×");
}

std::string max_t_name(const RegionsResult& result) {
  return fmt::format("{} max-T on {} contributions", result.step_down ? "step-down" : "single-step",
                     result.studentised ? "studentised" : "raw");
}

Table region_table(const RegionsReport& report, std::size_t most) {
  const RegionsResult& result = report.result;
  std::vector<RegionResult> regions = result.regions;
  std::ranges::stable_sort(regions, {}, [](const RegionResult& region) {
    return std::pair{region.p_adjusted, -region.contribution};
  });
  regions.resize(std::min(most, regions.size()));
  Table rows{{"Region", "Contribution", "Share", "Adjusted p", "Points", "Expected", "Where"}};
  for (const RegionResult& region : regions) {
    rows.push_back({region_name(region, result), fmt::format("{:.4g}", region.contribution),
                    share_text(region.contribution, result.statistic),
                    p_text(region.p_adjusted) + (region.p_adjusted <= 0.05 ? " *" : ""),
                    with_commas(region.count), fmt::format("{:.1f}", region.expected),
                    extent_text(region, report)});
  }
  return rows;
}

Table component_table(const RegionsReport& report) {
  const ComponentsResult& split = report.components.value();
  Table rows{{"Pattern", "Share", "Score", "Direction"}};
  double rest = split.statistic;
  for (std::size_t k = 0; k < std::min(split.components.size(), most_listed_components); ++k) {
    const Component& component = split.components[k];
    rest -= component.contribution;
    rows.push_back({name_of(component, report.source.columns),
                    share_text(component.contribution, split.statistic),
                    fmt::format("{:.2f}", component.score),
                    direction_of(component, report.source.columns)});
  }
  rows.push_back({"all others", share_text(rest, split.statistic)});
  return rows;
}

std::string regions_verdict(const RegionsResult& result) {
  const auto marked = std::ranges::count_if(
      result.regions, [](const RegionResult& region) { return region.p_adjusted <= 0.05; });
  return fmt::format("{} of the {} {} an adjusted p-value of 0.05 or less.",
                     marked == 0 ? "None" : with_commas(marked),
                     counted(result.regions.size(), "region"), marked > 1 ? "have" : "has");
}

std::string excess_summary(const RegionsReport& report) {
  const auto place = [&](const Extreme& extreme) {
    std::vector<std::string> parts;
    for (std::size_t j = 0; j < extreme.at.size(); ++j) {
      const std::size_t k = report.excess[0].axes[j];
      const WindowSummary& window = report.result.window;
      const double side = window.upper[k] - window.lower[k];
      parts.push_back(report.source.columns[k] + "=" + coordinate_text(extreme.at[j], side, 2));
    }
    return joined(parts, ", ");
  };
  return fmt::format(
      "Smoothed over the whole window, points are most in excess near {}, and most "
      "lacking near {}.",
      place(report.excess[0].highest), place(report.excess[0].lowest));
}

std::string render_text(const RegionsReport& report) {
  constexpr std::size_t most_listed = 30;
  const RegionsResult& result = report.result;
  std::string text = "The statistic, region by region\n\n";
  text += describe_input(report.source, result.n, result.window);
  text += field("Statistic", statistic_text(result.statistic, result.dim));
  text += field("Method", method_text(Method::monte_carlo, result.replicates, result.seed));
  text += field("", max_t_name(result)) + "\n" + text_table(region_table(report, most_listed));
  if (result.regions.size() > most_listed) {
    text += fmt::format("and {} more; --format csv lists them all\n",
                        with_commas(result.regions.size() - most_listed));
  }
  text += "\n" + wrapped(fmt::format("{} {}", regions_verdict(result), regions_caveat));
  text += "\nDescriptive, with no test:\n\n" + wrapped(printable(excess_summary(report))) + "\n";
  return text + (report.components
                     ? text_table(component_table(report)) + "\n" + wrapped(components_caveat)
                     : wrapped(no_components));
}

}  // namespace cornerstat::cli
