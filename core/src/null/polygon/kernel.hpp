#pragma once

#include <vector>

#include "geometry/columns.hpp"
#include "geometry/outline.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// The means of K(a, b) = (1 - |a_x - b_x|)(1 - |a_y - b_y|) under the uniform law on an outline,
/// from exact integrals along its edges. The outline must outlive this.
class PolygonKernel {
 public:
  PolygonKernel(const Outline& outline, Work work);

  /// E K(Y, Y').
  [[nodiscard]] CompensatedSum mean() const { return mean_; }

  /// E K(a, Y).
  [[nodiscard]] double mean_at(Polygon::Vertex a) const { return integral_at(a) / outline_.fill(); }

  [[nodiscard]] const Outline& outline() const { return outline_; }

  /// E Y, from ∮ x²/2 dy and ∮ xy dy.
  [[nodiscard]] Polygon::Vertex centroid() const {
    const auto& moments = steps_.back().before;
    return {moments[2][0] / 2 / outline_.fill(), moments[1][1] / outline_.fill()};
  }

  /// Σ E K(x_i, Y). Each point costs as much as the edges that the two lines through it cross.
  [[nodiscard]] CompensatedSum point_sum(ColumnsView points, Work work) const;

 private:
  /// An edge, and ∫ x^i y^j dy along the path before it.
  struct Step {
    Polygon::Vertex from;
    Polygon::Vertex to;
    double rise;  ///< 0 for a jump between rings.
    std::array<std::array<double, 2>, 3> before;
  };

  template <std::size_t axis>
  [[nodiscard]] double crossings(Polygon::Vertex a) const;
  [[nodiscard]] double integral_at(Polygon::Vertex a) const;

  const Outline& outline_;
  std::vector<Step> steps_;  ///< The last has no length, and the moments of the whole path.
  CompensatedSum mean_;
};

/// ∬ K over what the edges enclose: the outline, or a clipped part of it.
CompensatedSum kernel_integral(const std::vector<Edge>& edges, const Outline& outline, Work work);

/// E K(Y, Y') for an outline.
CompensatedSum polygon_kernel_mean(const Outline& outline, Work work);

}  // namespace cornerstat::detail
