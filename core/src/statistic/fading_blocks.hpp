#pragma once

#include "statistic/fading.hpp"

// The fading kernel on blocks of points, on the calling thread, in vector instructions. The first
// three take coordinates in the scales' units, and add to a sum for each scale.

namespace cornerstat::detail {

/// The pairs of each of the first `rows` points with those after it.
void fade_within(ColumnsView points, std::size_t rows, const Fading& fading, CompensatedSum* sums);

/// The pairs of a point of `a` and a point of `b`. Lanes run along `b`.
void fade_between(ColumnsView a, ColumnsView b, const Fading& fading, CompensatedSum* sums);

/// In linear time, for points sorted along their last axis: on a line all the pairs, and in the
/// plane those with one point below `origin` on the first axis and the other not.
void fade_sweep(ColumnsView points, double origin, const Fading& fading, CompensatedSum* sums);

/// The kernel's mean against a uniform point of the cube, with an axis for each scale.
Columns uniform_fading_means(ColumnsView unit, const Fading& fading);

}  // namespace cornerstat::detail
