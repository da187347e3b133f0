#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/columns.hpp"

namespace cornerstat::detail {

/// Finds the first radius that reaches a distance, without a search.
struct RadiusBins {
  /// The radii are increasing, and the last is positive.
  explicit RadiusBins(const std::vector<double>& radii);

  double steps_per_length;
  std::vector<std::int64_t> first_candidate;  ///< For each small step of distance.
  std::vector<double> limits;                 ///< The radii, and infinity for pairs beyond them.
  std::size_t most_in_a_step = 0;  ///< How many radii may lie between a candidate and the answer.

  /// For equal steps from 0, a distance that is not at a radius has the bin
  /// ⌊first_bin + distance × bins_per_length⌋. Otherwise `bins_per_length` is 0.
  double first_bin;
  double bins_per_length = 0;
};

/// The pairs of one point with a run of others.
struct PairRun {
  static constexpr std::size_t capacity = 512;

  void add_to(std::vector<double>& sums, std::size_t count) const {
    for (std::size_t j = 0; j < count; ++j) {
      sums[bins[j]] += weights[j];
    }
  }

  std::array<double, capacity> distances;
  std::array<double, capacity> weights;
  std::array<std::int64_t, capacity> bins;
};

/// Measures from point i of `points` to each of `others`, at most `PairRun::capacity`. The weights
/// are 1 if `inverse_sides` is empty, and otherwise the translation correction in a box with those
/// sides.
void measure_pairs(ColumnsView points, std::size_t i, ColumnsView others,
                   std::span<const double> inverse_sides, const RadiusBins& bins, PairRun& run);

}  // namespace cornerstat::detail
