#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "cornerstat/scales.hpp"
#include "geometry/columns.hpp"
#include "statistic/timings.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

using ByScale = std::array<double, max_scales>;

/// The kernel exp(-Σ|a - b|/σ) at several scales σ, for points of the unit cube.
struct Fading {
  std::vector<double> sides;   ///< The cube's, in the scales' units.
  std::vector<double> scales;  ///< Falling, and at most `max_scales`.

  [[nodiscard]] std::size_t size() const { return scales.size(); }
  /// On a unit axis the kernel is exp(-rate |a - b|).
  [[nodiscard]] double rate(std::size_t scale, std::size_t axis) const {
    return sides[axis] / scales[scale];
  }
  /// Whether the kernel there is taken as the square of the one before. Each squaring doubles the
  /// rounding error, so there are at most 15 in a row.
  [[nodiscard]] bool is_square(std::size_t scale) const {
    return scale % 16 != 0 && 2 * scales[scale] == scales[scale - 1];
  }
  /// A distance at which the kernel is 0 at every scale.
  [[nodiscard]] double out_of_reach() const { return 1000 * scales[0]; }
  /// Writes the kernel at each scale.
  void at(double distance, double* values) const {
    for (std::size_t j = 0; j < size(); ++j) {
      const bool vanishes = distance > 300 * scales[j];  // Before subnormals, which are slow.
      values[j] = vanishes       ? 0
                  : is_square(j) ? values[j - 1] * values[j - 1]
                                 : std::exp(-distance / scales[j]);
    }
  }
};

/// E exp(-rate |Y - Y'|) for uniform points of a unit axis.
double uniform_fading_mean(double rate);

/// For each scale, the kernel's sum over the pairs i < j. It takes O(n log^(d-1) n) time where that
/// beats visiting every pair.
std::vector<CompensatedSum> fading_pair_sums(Columns points, const Fading& fading, Work work);

/// The same, splitting every set of more than `leaf` points, for tests.
std::vector<CompensatedSum> fading_pair_sums(Columns points, const Fading& fading, std::size_t leaf,
                                             Work work);

/// Their time in nanoseconds, as in `CostModel`.
double fading_cost(std::size_t n, const Fading& fading, const Timings& timings);

}  // namespace cornerstat::detail
