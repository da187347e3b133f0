#pragma once

#include "cornerstat/box.hpp"
#include "cornerstat/points.hpp"

namespace cornerstat::detail {

/// Whether planar points leave much more of a box empty than random points would.
bool leaves_much_empty(PointsView points, const Box& box);

}  // namespace cornerstat::detail
