#pragma once

#include <vector>

#include "geometry/columns.hpp"
#include "null/polygon/crossings.hpp"

namespace cornerstat::detail {

/// The means of K(a, b) = (1 - |a_x - b_x|)(1 - |a_y - b_y|) under the uniform law on an outline,
/// from exact integrals along its edges. The outline must outlive this.
class PolygonKernel {
 public:
  PolygonKernel(const Outline& outline, Work work);

  /// E K(Y, Y').
  [[nodiscard]] CompensatedSum mean(Work work) const;

  /// E K(a, Y).
  [[nodiscard]] double mean_at(Polygon::Vertex a) const { return integral_at(a) / outline_.fill(); }

  /// E Y, from ∮ x²/2 dy and ∮ xy dy.
  [[nodiscard]] Polygon::Vertex centroid() const {
    const auto& moments = steps_.back().before;
    return {moments[2][0] / 2 / outline_.fill(), moments[1][1] / outline_.fill()};
  }

  /// Σ E K(x_i, Y). Each point costs as much as the edges that the two lines through it cross,
  /// or their logarithm if those are many.
  [[nodiscard]] CompensatedSum point_sum(ColumnsView points, Work work) const;

 private:
  template <std::size_t axis>
  [[nodiscard]] double crossings(Polygon::Vertex a, std::span<const std::uint32_t> indices) const;
  [[nodiscard]] double integral_at(Polygon::Vertex a) const;

  const Outline& outline_;
  std::vector<PathStep> steps_;  ///< The last has no length, and the moments of the whole path.
  std::array<std::optional<CrossingTree>, 2> trees_;
  std::vector<std::uint32_t> jumps_;
};

/// ∬ K over what the edges enclose: the outline, or a clipped part of it.
CompensatedSum kernel_integral(const std::vector<Edge>& edges, const Outline& outline, Work work);

/// E K(Y, Y') for an outline.
CompensatedSum polygon_kernel_mean(const Outline& outline, Work work);

}  // namespace cornerstat::detail
