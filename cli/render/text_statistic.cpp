#include <fmt/format.h>

#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {

std::string render_text(const StatisticReport& report) {
  const CornersResult& result = report.result;
  std::string text = describe_input(report.source, result.n, result.window);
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
