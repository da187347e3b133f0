#pragma once

#include "statistic/fading.hpp"

// The fading kernel in linear time, on the calling thread, in vector instructions.

namespace cornerstat::detail {

/// Adds to a sum for each scale, for points in the scales' units that are sorted along their last
/// axis: on a line all the pairs, and in the plane those with one point below `origin` on the first
/// axis and the other not. In the plane the points may have weights, by whose product a pair then
/// counts.
void fade_sweep(ColumnsView points, double origin, const Fading& fading, CompensatedSum* sums,
                const double* weights = nullptr);

/// The kernel's mean against a uniform point of the cube, with an axis for each scale.
Columns uniform_fading_means(ColumnsView unit, const Fading& fading);

}  // namespace cornerstat::detail
