#pragma once

#include "geometry/columns.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// Sorts points of the unit cube along their last axis, stably.
void sort_by_last_axis(Columns& points, Work work);

}  // namespace cornerstat::detail
