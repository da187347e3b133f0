#pragma once

#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "geometry/outline.hpp"
#include "statistic/fading.hpp"
#include "support/extended.hpp"

namespace cornerstat::detail {

/// The mean of an exponential between two values whose logs are `gap` apart, over their average:
/// tanh(gap/2) / (gap/2), as a series in gap². It serves below `near_gap`, where a difference
/// cancels.
inline constexpr std::array<double, 5> near_series{1, -1.0 / 12, 1.0 / 120, -17.0 / 20160,
                                                   31.0 / 362880};
inline constexpr double near_gap = 0.1;

/// Consecutive edges. Chain k is made of 2k and 2k + 1, and the last half are single edges.
struct Chain {
  using Vertex = Polygon::Vertex;

  std::array<Vertex, 2> corners{Vertex{HUGE_VAL, HUGE_VAL}, Vertex{-HUGE_VAL, -HUGE_VAL}};
  std::array<Extended, 2> travel{};  ///< ∫ dx and ∫ dy.

  [[nodiscard]] Vertex corner(std::size_t k) const {
    return {corners[k % 2][0], corners[k / 2][1]};
  }
};

/// An outline in the scales' units.
struct FadingChains {
  Fading fading;
  ByScale rates{};
  std::array<std::size_t, max_scales> squares_end{};  ///< The next scale that is no square.
  std::vector<Edge> edges{};
  std::vector<Chain> chains{};
  /// By chain, corner and scale: what multiplies the kernel on y, and that on both axes.
  std::vector<double> factors{};
};

/// Takes one axis's part of ∮ s (1 - e(u)) e(v) dy at some points, best in order along that axis.
/// Each has a row with a total for each scale, which the first axis writes and the second adds to.
void add_chain_terms(const FadingChains& outline, std::size_t axis, ColumnsView points,
                     std::span<const std::uint32_t> chosen, double* rows);

}  // namespace cornerstat::detail
