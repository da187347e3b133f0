#pragma once

#include <vector>

#include "cornerstat/points.hpp"

namespace cornerstat::detail {

/// For each axis, the step of the lattice that its coordinates lie on, or 0 if none is evident.
///
/// It looks at a fixed sample of a few thousand points. That finds lattices of up to about a
/// million levels, far finer than any that could affect the statistic.
std::vector<double> lattice_steps(PointsView points);

}  // namespace cornerstat::detail
