#pragma once

#include <cstddef>

namespace cornerstat::detail {

struct PolygonNull;

/// Complete spatial randomness as the statistic sees it, after the map to the unit cube.
struct NullModel {
  std::size_t n = 0;
  std::size_t dim = 0;

  /// 0 for a known window. Otherwise the window is the bounds of this many uniform points, of
  /// which the pattern's n are a part.
  std::size_t bounds_from = 0;

  /// Set if the points are uniform in a polygon, and not in the whole cube.
  const PolygonNull* polygon = nullptr;
};

}  // namespace cornerstat::detail
