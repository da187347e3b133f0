#pragma once

#include <algorithm>
#include <cmath>

// Wilson and Hilferty: the cube root of a gamma variable is nearly normal. A skewed variable is
// taken as the shifted gamma with its three cumulants. That only puts statistics on one footing;
// their p-values then come from simulation.

namespace cornerstat::detail {

class CubeRootMap {
 public:
  /// Past these limits on the skewness the map would divide by 0, or be no closer to normal.
  explicit CubeRootMap(double skewness) : sixth_(std::clamp(skewness, 0.01, 2.5) / 6) {}

  [[nodiscard]] double sixth_of_skewness() const { return sixth_; }

  /// From a standardised value to a normal one, and back.
  [[nodiscard]] double score(double z) const {
    return (std::cbrt(1 + 3 * sixth_ * z) - 1) / sixth_ + sixth_;
  }
  [[nodiscard]] double standardised(double score) const {
    const double root = 1 + sixth_ * (score - sixth_);
    return (root * root * root - 1) / (3 * sixth_);
  }

 private:
  double sixth_;
};

}  // namespace cornerstat::detail
