#pragma once

#include "geometry/lattice.hpp"

// Signs of rounding that no lattice explains, as after a change of units or on a turned grid.
//
// Rounding puts pairs of points at a distance of nearly 0. So these count the pairs that share a
// tiny cell, against those that share one 16 times as large. However the points cluster, a smooth
// law puts a sixteenth of the latter in the former.

namespace cornerstat::detail {

/// Roughly the step of a lattice that would do as much harm as the ties on an axis, or 0 if those
/// are no more than its lattice and chance explain.
double hidden_step(const AxisSample& sample, const Lattice& lattice);

/// Whether whole points are tied, or all but tied, far more often than that.
bool has_near_ties(PointsView points, const Frame& frame, const std::vector<Lattice>& lattices);

}  // namespace cornerstat::detail
