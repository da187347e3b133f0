#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "cornerstat/points.hpp"

// Windows and points as users give them, on the plane or on the globe.
namespace cornerstat::frontend {

/// Follows a change in the order of the axes, unless there is another number of values.
template <class Value>
std::vector<Value> reordered(const std::vector<Value>& values,
                             const std::vector<std::size_t>& order) {
  std::vector<Value> moved = values;
  if (order.size() == values.size()) {
    std::ranges::transform(order, moved.begin(), [&](std::size_t k) { return values[k]; });
  }
  return moved;
}

/// Not yet a box: on the globe, a range of longitudes may run backwards.
struct Ranges {
  std::vector<double> lower;
  std::vector<double> upper;

  void reorder(const std::vector<std::size_t>& order) {
    lower = reordered(lower, order);
    upper = reordered(upper, order);
  }

  /// Longitudes of 170 to -170 run east across the meridian.
  void run_eastward() { upper[0] += lower[0] > 0 && upper[0] < 0 ? 360 : 0; }
};

inline bool could_be_degrees(double x, double y) { return std::abs(x) <= 360 && std::abs(y) <= 90; }

inline bool could_be_degrees(PointsView points) {
  bool could = points.dim() >= 2;
  for (std::size_t i = 0; could && i < points.size(); ++i) {
    could = could_be_degrees(points(i, 0), points(i, 1));
  }
  return could;
}

inline constexpr std::string_view mercator_warning =
    "Mercator's projection inflates areas towards the poles, so over a wide range of latitudes "
    "random points look uneven. Reproject to longitude and latitude";

}  // namespace cornerstat::frontend
