#pragma once

#include "support/centred.hpp"

namespace cornerstat::detail {

/// Natural logs of both tails and of the density at one value.
struct LogProbabilities {
  double lower = 0;
  double upper = 0;
  double density = 0;

  static LogProbabilities below_support();
  static LogProbabilities above_support();
};

enum class Tail { lower, upper };

/// What stands behind a `Distribution`.
class Law {
 public:
  Law() = default;
  Law(const Law&) = delete;
  Law& operator=(const Law&) = delete;
  virtual ~Law() = default;

  /// The point from which `Centred::excess` is measured.
  [[nodiscard]] virtual double centre() const = 0;
  [[nodiscard]] virtual LogProbabilities at(Centred value) const = 0;
  [[nodiscard]] virtual double cumulant(int order) const = 0;

  /// The value at which that tail has the given probability. By default a root search on `at`.
  [[nodiscard]] virtual Centred quantile(Tail tail, double probability) const;

  [[nodiscard]] Centred from_value(double value) const { return {value, value - centre()}; }
  [[nodiscard]] Centred from_excess(double excess) const { return {centre() + excess, excess}; }
};

/// Each returns its argument, or throws `InputError` if it is out of range.
double checked_value(double value);
double checked_probability(double probability);

}  // namespace cornerstat::detail
