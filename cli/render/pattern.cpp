#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cornerstat/names.hpp"
#include "render/reports.hpp"

namespace cornerstat::cli {

std::string render_pattern(const SimulatedPattern& pattern, Format format) {
  const Points& points = pattern.points;
  const std::size_t n = points.size();
  const bool is_json = format == Format::json;
  fmt::memory_buffer text;
  const fmt::appender out(text);
  if (is_json) {
    fmt::format_to(out, R"({{"n": {}, "dim": {}, "seed": {}, "points": [)", n, points.dim(),
                   pattern.seed);
  }
  if (!is_json) {
    fmt::format_to(out, "{}", fmt::join(axis_names(points.dim()), ","));
  }
  for (std::size_t i = 0; i < n; ++i) {
    const double* first = &points.coordinates()[i * points.dim()];
    const char* opening = !is_json ? "\n" : (i == 0 ? "\n  [" : ",\n  [");
    fmt::format_to(out, "{}{}{}", opening, fmt::join(first, first + points.dim(), ","),
                   is_json ? "]" : "");
  }
  fmt::format_to(out, "{}\n", is_json ? "]}" : "");
  return fmt::to_string(text);
}

}  // namespace cornerstat::cli
