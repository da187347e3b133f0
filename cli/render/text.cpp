#include <fmt/format.h>

#include <cmath>

#include "render/reports.hpp"
#include "render/words.hpp"

namespace cornerstat::cli {
namespace {

std::string field(std::string_view label, std::string_view value) {
  return fmt::format("{:<14}{}\n", label, printable(value));
}

std::string describe_input(const Provenance& source, const StatisticResult& result) {
  std::vector<std::string> ranges;
  for (std::size_t k = 0; k < result.dim; ++k) {
    ranges.push_back(fmt::format("{} {} to {}", source.columns[k], result.window.lower[k],
                                 result.window.upper[k]));
  }
  std::string text =
      field("Points", fmt::format("n = {}, from {}", with_commas(result.n), source.file));
  text += field("Window", fmt::format("{}", fmt::join(ranges, ", ")));
  if (result.window.estimated) {
    text += field("", "(the data's bounds; give --window if you know the study region)");
  }
  return text;
}

/// Six digits, and more in high dimension, where the null spread is a tiny part of the value.
std::string statistic_text(double value, std::size_t dim) {
  return fmt::format("{:.{}g}", value, 6 + dim / 7);
}

std::string verdict(const TestResult& result) {
  constexpr double level = 0.05;
  const bool upper_is_smaller = result.p_upper <= result.p_lower;
  const std::string_view uneven = "the density is uneven (a trend, patches or large clusters)";
  const std::string_view regular =
      "the points are more evenly spread than random ones (regularity)";
  if (result.p_value <= level) {
    return fmt::format("At the 5% level this is evidence against complete randomness: {}.",
                       upper_is_smaller ? uneven : regular);
  }
  if (result.alternative == Alternative::greater && result.p_lower <= level) {
    return fmt::format(
        "No evidence of uneven density. But the small lower tail is a sign that {}. To test for "
        "either departure, choose --alternative two-sided beforehand.",
        regular);
  }
  if (result.alternative == Alternative::less && result.p_upper <= level) {
    return fmt::format(
        "No evidence of regularity. But the small upper tail is a sign that {}. To test for either "
        "departure, choose --alternative two-sided beforehand.",
        uneven);
  }
  return "No evidence against complete randomness at the 5% level. That does not prove the points "
         "random: this test can miss weak trends, small clusters and regular spacing.";
}

}  // namespace

std::string render_text(const TestReport& report) {
  const TestResult& result = report.result;
  std::string text = "Test of complete spatial randomness (origin-invariant Cramér–von Mises)\n\n";
  text += describe_input(report.source, result);
  text += field("Statistic", statistic_text(result.statistic, result.dim));
  text += field(
      "Upper tail",
      fmt::format("{:<9.4g} chance that random points are at least this uneven", result.p_upper));
  text += field(
      "Lower tail",
      fmt::format("{:<9.4g} chance that random points are at least this even", result.p_lower));
  text += field("Method",
                fmt::format("Monte Carlo, {}, seed {}",
                            counted(result.counts.replicates, "random pattern"), result.seed));
  text +=
      field("p-value", fmt::format("{:<9.4g} alternative {}, standard error {:.2g}", result.p_value,
                                   name_of(result.alternative), result.standard_error));
  return text + "\n" + wrapped(verdict(result));
}

std::string render_text(const StatisticReport& report) {
  const CornersResult& result = report.result;
  std::string text = describe_input(report.source, result);
  text += field("Statistic", statistic_text(result.statistic, result.dim));
  if (report.with_corners) {
    text += field("Even corners", statistic_text(result.even_corners, result.dim));
    text += field("Odd corners", statistic_text(result.odd_corners, result.dim));
  }
  if (!result.corners.empty()) {
    text += "\nWith one corner as the origin (a digit per axis, 1 = high):\n";
  }
  for (Corner corner = 0; corner < result.corners.size(); ++corner) {
    text += fmt::format("  {}  {:.6g}\n", corner_name(corner, result.dim), result.corners[corner]);
  }
  return text;
}

}  // namespace cornerstat::cli
