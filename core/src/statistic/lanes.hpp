#pragma once

#include <array>

#include "geometry/columns.hpp"

namespace cornerstat::detail {

struct LaneSums {
  std::array<double, max_lanes> pairs{};
  std::array<double, max_lanes> points{};
};

/// `pairs_within` and `point_sum` of the symmetric kernel for `max_lanes` small patterns at once.
/// Point i of pattern l is row `i * max_lanes + l`, so no lane idles on the diagonal.
LaneSums lane_sums(ColumnsView interleaved);

}  // namespace cornerstat::detail
