#pragma once

#include <array>
#include <cmath>

#include "statistic/fading.hpp"

namespace cornerstat::detail {

/// The mean of an exponential between two values whose logs are `gap` apart, over their average:
/// tanh(gap/2) / (gap/2), as a series in gap². It serves below `near_gap`, where a difference
/// cancels.
inline constexpr std::array<double, 5> near_series{1, -1.0 / 12, 1.0 / 120, -17.0 / 20160,
                                                   31.0 / 362880};
inline constexpr double near_gap = 0.1;

/// A place's mean is a sum of exponentials. They wait here, to be taken in vectors at every scale.
class FadingTerms {
 public:
  static constexpr std::size_t capacity = 64;

  /// Pairs of terms, each the kernel at a distance times a factor for each scale.
  struct Chains {
    std::size_t size = 0;
    std::array<double, 2 * capacity> distances;
    std::array<const double*, capacity> factors;  ///< By scale, and then by term.
  };

  /// A factor times the kernel's mean between two distances, less that between two more.
  struct Edges {
    std::size_t size = 0;
    std::array<std::array<double, capacity>, 4> distances;
    std::array<double, capacity> factors;
  };

  explicit FadingTerms(const Fading& fading) : fading_(fading) {}

  void add_chain(double first, double second, const double* factors) {
    chains_.distances[2 * chains_.size] = first;
    chains_.distances[2 * chains_.size + 1] = second;
    chains_.factors[chains_.size] = factors;
    if (++chains_.size == capacity) {
      settle();
    }
  }

  void add_edge(const std::array<double, 4>& distances, double factor) {
    for (std::size_t k = 0; k < distances.size(); ++k) {
      edges_.distances[k][edges_.size] = distances[k];
    }
    edges_.factors[edges_.size] = factor;
    edges_.size += static_cast<std::size_t>(factor != 0);
    if (edges_.size == capacity) {
      settle();
    }
  }

  /// The sum at each scale of the terms since the last call.
  [[nodiscard]] ByScale take_totals();

 private:
  void settle();

  const Fading& fading_;
  Chains chains_;
  Edges edges_;
  ByScale totals_{};
};

}  // namespace cornerstat::detail
