#pragma once

#include <cstdint>

#include "geometry/columns.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// Complete spatial randomness as the statistic sees it, after the map to the unit cube.
struct NullModel {
  std::size_t n = 0;
  std::size_t dim = 0;

  /// 0 for a known window. Otherwise the window is the bounds of this many uniform points, of
  /// which the pattern's n are a part.
  std::size_t bounds_from = 0;
};

Columns draw_null_pattern(const NullModel& model, std::uint64_t seed, std::uint64_t replicate,
                          Work work);

/// Replicates `first`, ..., `first + max_lanes - 1`, in the layout of `lane_sums`.
void draw_null_lanes(const NullModel& model, std::uint64_t seed, std::uint64_t first,
                     Columns& interleaved);

}  // namespace cornerstat::detail
