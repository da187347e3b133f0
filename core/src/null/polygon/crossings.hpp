#pragma once

#include <optional>
#include <vector>

#include "geometry/outline.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// An edge, and ∫ x^i y^j dy along the path before it.
struct PathStep : Edge {
  std::array<std::array<double, 2>, 3> before;
};

/// The sum in kernel.cpp over the edges that a line crosses, in logarithmic time, for outlines
/// where those are many. Jumps between rings are left out, as they may cross other edges.
class CrossingTree {
 public:
  /// For the lines on which that coordinate is constant. The steps are those of a valid polygon.
  CrossingTree(const std::vector<PathStep>& steps, std::size_t axis, Work work);

  /// Nothing if the place is too close to an edge for its side to be certain.
  [[nodiscard]] std::optional<double> at(Polygon::Vertex place) const;

  /// Its integral over the polygon, with the jumps and one more from the path's end to (-1, -1).
  [[nodiscard]] CompensatedSum integral() const { return integral_; }

 private:
  struct Level;
  template <std::size_t count>
  using Polynomials = std::array<std::array<double, count>, 6>;

  void build(std::size_t low, std::size_t high, const std::vector<const PathStep*>& steps,
             const Level* parent, Work work);
  void add_pairs(const Level& level);
  void add_jump(const PathStep& jump, const PathStep& edge);
  /// The number of a node's edges that are below a place.
  [[nodiscard]] std::size_t gap_of(std::size_t node, double share, double height) const;

  std::size_t axis_;
  std::vector<double> lines_;
  std::vector<std::size_t> starts_{0};          ///< By node, in the order of a descent.
  std::vector<std::array<double, 2>> heights_;  ///< Of each node's edges, at its two ends.
  std::vector<Polynomials<3>> sums_;            ///< For each node's gaps, by power of the height.
  CompensatedSum integral_;
};

}  // namespace cornerstat::detail
