#pragma once

#include <array>

#include "null/null.hpp"

namespace cornerstat::detail {

/// The sum e(t) of the kernel at one scale over a pattern's points, at the nodes t of a grid that
/// spans the unit cube. Nodes go in order with the last axis changing fastest.
class Surface {
 public:
  /// Nodes along each axis, at most a scale apart. As doubles, since they may be too many to count.
  static std::vector<double> nodes_for(const std::vector<double>& sides, double scale);

  Surface(const NullModel& model, const std::vector<double>& sides, double scale, Work work);

  [[nodiscard]] const Grid& nodes() const { return nodes_; }
  [[nodiscard]] std::size_t size() const { return standards_.size(); }
  /// On one axis of the unit cube.
  [[nodiscard]] double place(std::size_t axis, double position) const;
  /// On all. A `shift` of half a step either way gives a corner of the node's cell.
  [[nodiscard]] std::vector<double> place_of(std::size_t node, double shift = 0) const;
  /// The mean of a node's sum, to seven digits.
  [[nodiscard]] double expected(std::size_t node) const { return expected_[node]; }

  /// Exact, in time in proportion to the points plus the nodes.
  [[nodiscard]] std::vector<double> sums(ColumnsView points, Work work) const;

  /// A node's sum as a nearly normal score. NaN outside the window.
  [[nodiscard]] double score(std::size_t node, double sum) const;
  /// The largest score, and the largest of their negatives.
  [[nodiscard]] std::array<double, 2> extremes(const std::vector<double>& sums) const;

 private:
  /// As in `CubeRootMap`: the score is (∛(slope × sum + offset) - 1)/q + q.
  struct Standard {
    float slope;
    float offset;
    float q;
  };

  template <std::size_t dim>
  void hand_to_nodes(ColumnsView points, std::vector<double>& sums) const;

  Grid nodes_;
  std::vector<double> steps_;  ///< Between nodes, in scales.
  std::vector<Standard> standards_;
  std::vector<float> expected_;
};

}  // namespace cornerstat::detail
