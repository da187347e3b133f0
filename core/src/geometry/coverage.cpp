#include "geometry/coverage.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "support/numeric.hpp"

namespace cornerstat::detail {

// Empty corners show a round or slanted region with few points, and empty cells show holes and
// bays with more.
bool leaves_much_empty(PointsView points, const Box& box) {
  const double n = real(points.size());
  // With 8 points to a cell, random points leave one cell in 3,000 empty.
  const double side = std::clamp(std::floor(std::sqrt(n / 8)), 1.0, 32.0);
  std::vector<char> occupied(static_cast<std::size_t>(side * side));
  std::array<double, 4> corner_gaps{1, 1, 1, 1};
  const double width = box.upper()[0] - box.lower()[0];
  const double height = box.upper()[1] - box.lower()[1];
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double x = (points(i, 0) - box.lower()[0]) / width;
    const double y = (points(i, 1) - box.lower()[1]) / height;
    const auto cell = [side](double at) { return static_cast<int>(std::min(side - 1, at * side)); };
    occupied[cell(x) * static_cast<int>(side) + cell(y)] = 1;
    const std::array gaps{x + y, 1 - x + y, 1 + x - y, 2 - x - y};
    std::ranges::transform(gaps, corner_gaps, corner_gaps.begin(), std::ranges::min);
  }
  double corner_area = 0;
  for (const double gap : corner_gaps) {
    corner_area += gap * gap / 2;
  }
  // For random points n times that area is about Gamma(4), which passes 14 once in 2,000.
  const bool empty_corners = corner_area >= 0.1 && n * corner_area > 14;
  return empty_corners || real(std::ranges::count(occupied, 0)) >= 0.15 * side * side;
}

}  // namespace cornerstat::detail
