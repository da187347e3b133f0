#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "cornerstat/jitter.hpp"
#include "geometry/lattice.hpp"

namespace cornerstat::detail {

/// The places on one axis that a recorded coordinate stands for.
struct AxisCells {
  RecordedAxis axis;
  Lattice lattice;
  Rounding rounding{};
  double lower = 0;  ///< No cell reaches past these, which are in the window's units.
  double upper = 0;

  /// The ends of a coordinate's cell. Both are the coordinate itself if it was not rounded.
  [[nodiscard]] std::pair<double, double> around(double x) const {
    const auto [from, to] = whole_cell(x);
    return from == to ? std::pair{x, x}
                      : std::pair{std::clamp(from, lower, upper), std::clamp(to, lower, upper)};
  }

  /// The same, whatever lies past the window's bounds.
  [[nodiscard]] std::pair<double, double> whole_cell(double x) const {
    const auto node = lattice.node_of(axis.from_window(x));
    const double from = node.value_or(0) - below();
    return node ? std::pair{axis.to_window(from), axis.to_window(from + lattice.step)}
                : std::pair{x, x};
  }

  /// How far a cell starts below its node.
  [[nodiscard]] double below() const {
    return lattice.step * (rounding == Rounding::nearest ? 0.5 : rounding == Rounding::up ? 1 : 0);
  }
};

/// Those of each axis. `Rounding::automatic` becomes the rule that suits the points best.
std::vector<AxisCells> rounding_cells(PointsView points, const Frame& frame,
                                      const std::vector<Lattice>& lattices, Rounding rounding);

}  // namespace cornerstat::detail
