#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "cornerstat/statistic.hpp"
#include "statistic/kernel.hpp"
#include "statistic/timings.hpp"

namespace cornerstat::detail {

/// Predicted times in nanoseconds, from constants fitted once. It is never
/// measured at run time, so its choices, and with them the results' bits, depend on n and d alone.
class CostModel {
 public:
  static const CostModel& of(std::size_t dim);
  /// With `released_timings`.
  static const CostModel& as_released(std::size_t dim);

  explicit CostModel(std::size_t dim, const Timings& timings = fitted_timings);

  [[nodiscard]] double direct(std::size_t n) const;
  [[nodiscard]] double sort(std::size_t n) const;

  /// The pairs among n sorted points, by the better of splitting and summing directly.
  [[nodiscard]] double within(std::size_t n) const;
  [[nodiscard]] bool splits_within(std::size_t n) const { return n >= least_within_; }

  /// The pairs between sorted sets of sizes a and b that are ordered on the axes before `axis`.
  [[nodiscard]] double between(std::size_t a, std::size_t b, std::size_t axis) const;
  [[nodiscard]] bool splits_between(std::size_t a, std::size_t b, std::size_t axis) const;

  /// Resolves `Algorithm::automatic`. Throws `InputError` if the one asked for does not exist.
  [[nodiscard]] Algorithm choose(Algorithm asked, std::size_t n,
                                 Kernel kernel = Kernel::symmetric) const;

  /// The whole statistic, by the algorithm that `automatic` picks.
  [[nodiscard]] double best(std::size_t n) const;

  /// A model that splits down to a few points, for tests.
  static CostModel eager(std::size_t dim);

 private:
  /// Nanoseconds per point at sizes 2^(step / steps_per_octave).
  static constexpr std::size_t steps_per_octave = 8;
  using Table = std::array<double, 40 * steps_per_octave>;

  static double look_up(const Table& table, std::size_t size);
  [[nodiscard]] double recursive(std::size_t n, Kernel kernel) const;

  std::size_t dim_;
  Timings timings_;
  double pair_;
  std::size_t least_within_ = ~std::size_t{0};
  std::vector<std::size_t> least_between_;
  Table within_{};
  std::vector<Table> between_;
};

}  // namespace cornerstat::detail
