#pragma once

#include <vector>

#include "cornerstat/matrix.hpp"
#include "law/cumulants.hpp"
#include "statistic/fading.hpp"

namespace cornerstat::detail {

/// Of the paper's statistic, and then of that at each scale.
struct ScaleMoments {
  std::vector<Cumulants> cumulants;
  Matrix correlations{};
};

/// For n uniform points in a known box, exact but for rounding.
ScaleMoments box_scale_moments(std::size_t n, const Fading& fading);

}  // namespace cornerstat::detail
