#pragma once

#include <vector>

#include "geometry/columns.hpp"
#include "geometry/tiling.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// The nodes of a grid that spans the unit cube, at which the fading kernel is summed at one scale.
/// They go in order with the last axis changing fastest. There are at most three axes.
class NodeGrid {
 public:
  /// Nodes along each axis, at most a scale apart. As doubles, since they may be too many to count.
  static std::vector<double> nodes_for(const std::vector<double>& sides, double scale);

  NodeGrid(const std::vector<double>& sides, double scale);

  [[nodiscard]] const Grid& nodes() const { return nodes_; }
  [[nodiscard]] std::size_t size() const { return cell_count(nodes_); }
  /// On one axis of the unit cube.
  [[nodiscard]] double place(std::size_t axis, double position) const;
  /// On all. A `shift` of half a step either way gives a corner of the node's cell.
  [[nodiscard]] std::vector<double> place_of(std::size_t node, double shift = 0) const;

  /// The kernel's sum over the points at each node. It is exact, and takes time in proportion to
  /// the points plus the nodes. The points may have `weights`. For the kernel's square or cube, as
  /// `power`, it has seven digits.
  [[nodiscard]] std::vector<double> sums(ColumnsView points, Work work,
                                         const double* weights = nullptr, double power = 1) const;

 private:
  template <std::size_t dim>
  void hand_to_nodes(ColumnsView points, const double* weights, double power,
                     std::vector<double>& sums) const;

  Grid nodes_;
  std::vector<double> steps_;  ///< Between nodes, in scales.
};

}  // namespace cornerstat::detail
