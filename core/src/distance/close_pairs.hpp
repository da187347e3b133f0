#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "distance/strips.hpp"

namespace cornerstat::detail {

/// Finds the first radius that reaches a distance, without a search. Distances beyond the last
/// radius have a bin of their own.
struct RadiusBins {
  /// The radii are increasing, and the last is positive.
  explicit RadiusBins(const std::vector<double>& radii);

  [[nodiscard]] std::size_t count() const { return squared_limits.size(); }

  /// The bin of a squared distance whose root is about `step` steps.
  [[nodiscard]] std::int32_t exact(double square, std::int32_t step) const {
    std::int32_t bin = first_candidate[step];
    for (std::size_t round = 0; round < most_in_a_step; ++round) {
      bin += static_cast<std::int32_t>(squared_limits[bin] < square);
    }
    return bin;
  }

  /// Whether each step is one bin. Then the bin of a distance that is not at a radius is
  /// `zero_radii` and its whole steps.
  bool is_even = true;
  std::int32_t zero_radii;
  double steps_per_length;
  std::vector<std::int32_t> first_candidate;  ///< For each step of distance.
  std::size_t most_in_a_step = 0;  ///< How many radii may lie between a candidate and the answer.
  /// The greatest squares whose rounded roots are within the radii, and infinity.
  std::vector<double> squared_limits;
};

/// The pairs of one point with consecutive others.
struct PairRun {
  std::size_t point;
  Strips::Run others;
};

/// The total weight of the pairs in each bin. Pairs come in short runs, and wait in a batch, since
/// their bins are found faster for many.
struct PairHistogram {
  static constexpr std::size_t batch = 1024;

  /// Consecutive pairs often share a bin, so they add to different copies of it, and need not wait.
  static constexpr std::size_t copies = 4;

  /// The weights are the translation correction in a box with those sides, and so 1 if the sides
  /// are infinite. Both arguments must outlive this.
  PairHistogram(const RadiusBins& radius_bins, std::span<const double> sides_inverted)
      : bins(radius_bins), inverse_sides(sides_inverted), sums(copies * bins.count()) {}

  void add(ColumnsView points, std::span<const PairRun> runs);

  /// The same with other weights: weight(i, j, distance).
  template <class Weight>
  void add(ColumnsView points, std::span<const PairRun> runs, Weight weight) {
    for (const auto& [i, others] : runs) {
      // A piece of at most a batch ends up last among the pairs that wait.
      for (std::size_t first = others.first; first < others.end; first += batch) {
        const std::size_t end = std::min(others.end, first + batch);
        add(points, std::array{PairRun{i, {first, end}}});
        for (std::size_t j = first, at = waiting - (end - first); j < end; ++j, ++at) {
          overlaps[at] = 1 / weight(i, j, std::sqrt(squares[at]));
        }
      }
    }
  }

  [[nodiscard]] std::vector<double> totals();

  const RadiusBins& bins;
  std::span<const double> inverse_sides;
  std::vector<double> sums;

  std::size_t waiting = 0;
  alignas(64) std::array<double, batch + max_lanes> squares;
  alignas(64) std::array<double, batch + max_lanes> overlaps;  ///< One over the weights.
  alignas(64) std::array<float, batch + max_lanes> squared_steps;
};

}  // namespace cornerstat::detail
