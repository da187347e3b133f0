#pragma once

#include <array>
#include <functional>
#include <memory>
#include <vector>

#include "cornerstat/matrix.hpp"
#include "law/cumulants.hpp"
#include "law/law.hpp"
#include "statistic/fading.hpp"

namespace cornerstat::detail {

/// E k³, E g³, E g k g, E g k² and E k k k round a triangle.
using ThirdMoments = std::array<double, 5>;

/// As in docs/method.md, with u = g - c and h = k - u - u' - c.
struct CentredMoments {
  double uu{};
  double hh{};
  double uuu{};
  double uhu{};
  double uhh{};
  double hhh{};
  double cubes{};  ///< E h h h round a triangle: the sum of the cubes of its eigenvalues.

  /// From c, E k², E g² and the rest.
  static CentredMoments of(double c, double kk, double gg, const ThirdMoments& thirds);

  /// Of the statistic of n points.
  [[nodiscard]] Cumulants cumulants(std::size_t n) const;
};

/// Of the paper's statistic, and then of that at each scale.
struct ScaleMoments {
  std::vector<Cumulants> cumulants;
  std::function<Matrix()> correlate{};
  std::function<std::shared_ptr<const Law>(std::size_t scale)> law{};
};

/// For n uniform points in a known box, exact but for rounding. It leaves out the laws.
ScaleMoments box_scale_moments(std::size_t n, const Fading& fading);

}  // namespace cornerstat::detail
