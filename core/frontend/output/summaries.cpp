#include "frontend/output/summaries.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cornerstat::frontend {
namespace {

std::string span_text(double least, double most, const Ruler& ruler) {
  return least == most ? "the scale " + ruler.text(least)
                       : fmt::format("scales from {} to {}", Ruler().text(least), ruler.text(most));
}

std::string clause_of(const Finding& finding, const Ruler& ruler) {
  if (!finding.scale) {
    return "their density is uneven across the window";
  }
  return fmt::format(
      "they {} at {}{}",
      finding.kind == Finding::Kind::clustering ? "form clusters or leave gaps"
                                                : "are regularly spaced",
      span_text(*finding.smallest, *finding.largest, ruler),
      finding.smallest == finding.largest ? "" : ", most clearly at " + ruler.text(*finding.scale));
}

}  // namespace

std::string brief(const Finding& finding, const Ruler& ruler) {
  return !finding.scale
             ? "uneven density"
             : fmt::format("{} at {}",
                           finding.kind == Finding::Kind::clustering ? "clustering" : "regularity",
                           ruler.text(*finding.scale));
}

std::string summary_of(const ScalesResult& result, const Ruler& ruler) {
  if (result.findings.empty() && result.p_is_bound) {
    return "These are too few replicates for a result at the 5% level.";
  }
  if (result.findings.empty()) {
    const auto [least, most] =
        std::ranges::minmax(std::span(result.scales).subspan(1), {}, &ScaleResult::scale);
    return fmt::format(
        "No evidence against complete randomness at the 5% level, across the window or at {}. That "
        "does not prove the points random.",
        span_text(*least.scale, *most.scale, ruler));
  }
  std::vector<std::string> clauses;
  for (const Finding& finding : result.findings) {
    clauses.push_back(clause_of(finding, ruler));
  }
  return fmt::format("At the 5% level the points are not random: {}.", joined(clauses, "; and "));
}

std::string summary_of(const SpotsResult& result, const Ruler& ruler) {
  const std::size_t hot = std::ranges::count(result.spots, Spot::Kind::hot, &Spot::kind);
  return fmt::format(
      "{} at the {:g}% level, allowing for every place, both kinds and {}. {}",
      result.spots.empty()
          ? "No hot or cold spot"
          : counted(hot, "hot spot") + " and " + counted(result.spots.size() - hot, "cold spot"),
      100 * result.level, span_text(result.scales.front(), result.scales.back(), ruler),
      result.spots.empty() ? "That does not prove the points random."
                           : "Each is judged against the window's mean density, and its ratio is "
                             "at its strongest place, so it tends to overstate.");
}

}  // namespace cornerstat::frontend
