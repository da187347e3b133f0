#pragma once

#include "geometry/columns.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// Sorts points stably along an axis of the unit cube.
void sort_along(Columns& points, std::size_t axis, Work work);

inline void sort_by_last_axis(Columns& points, Work work) {
  sort_along(points, points.dim() - 1, work);
}

}  // namespace cornerstat::detail
