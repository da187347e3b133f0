#pragma once

#include <array>
#include <vector>

#include "geometry/columns.hpp"
#include "geometry/tiling.hpp"
#include "support/work.hpp"

// The pair sums of all the cells of a tiling at once. With s and s' two places on one axis, clamped
// into a strip and measured across it,
//
//     1 - |s - s'| = R + 2B,      R = (1 - s)(1 - s') + s s',      B = min(s, s') - s s'.
//
// R has rank two, and B is 0 unless both are inside the strip. So a cell's sum over all pairs is a
// few squares of moments (RR), a sweep along its column and one along its row (BR and RB), and a
// sum over the pairs inside it.
namespace cornerstat::detail {

/// Sums of 1 - s, s and s(1 - s) on the first axis, times the same on the second.
using CellMoments = std::array<std::array<double, 3>, 3>;

/// What is needed of a measure, be it points or a polygon. Each has an entry per cell.
struct CellSums {
  explicit CellSums(std::size_t cells) : moments(cells), bridges(cells), within(cells) {}

  std::vector<CellMoments> moments;  ///< Of what is inside the cell.
  std::vector<double> bridges;       ///< BR + RB, over the pairs that are not both inside.
  std::vector<double> within;        ///< The whole kernel, over the pairs that are.
};

/// Planar points, sorted along each axis.
struct SortedPlane {
  SortedPlane(ColumnsView points, Work work);

  std::array<Columns, 2> along;  ///< The axis of the order comes last in each.
};

CellSums cell_sums(const SortedPlane& points, const Tiling& tiling, Work work);

/// Moments of everything as a cell sees it. On each axis: below the strip, the three of
/// `CellMoments` inside it, and above it.
using Surroundings = std::array<std::array<double, 5>, 5>;

/// A function on one axis, as its coefficients on those five.
using StripFunction = std::array<double, 5>;

std::vector<Surroundings> surroundings(const CellSums& sums, const Tiling& tiling);

/// The sum of x(a_x) y(a_y) over the measure.
double sum_of_product(const Surroundings& moments, const StripFunction& x, const StripFunction& y);

/// For each cell, the sum over all ordered pairs of ∏ (width - |clamped a - clamped b|).
std::vector<double> cell_pair_sums(const CellSums& sums, const std::vector<Surroundings>& around,
                                   const Tiling& tiling);

}  // namespace cornerstat::detail
