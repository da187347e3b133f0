#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <vector>

namespace cornerstat::detail {

template <std::integral Count>
constexpr double real(Count count) {
  return static_cast<double>(count);
}

template <std::unsigned_integral Count>
constexpr Count ceil_div(Count a, Count b) {
  return (a + b - 1) / b;
}

/// Adds `term` to `high`, and the rounding error of that addition to `low` (Knuth's two-sum).
inline void add_compensated(double& high, double& low, double term) {
  const double sum = high + term;
  const double term_kept = sum - high;
  low += (high - (sum - term_kept)) + (term - term_kept);
  high = sum;
}

/// A running total that is good to about twice the precision of a double, however many terms it
/// has.
class CompensatedSum {
 public:
  CompensatedSum() = default;
  explicit CompensatedSum(double value) : high_(value) {}

  CompensatedSum& operator+=(double term) {
    add_compensated(high_, low_, term);
    return *this;
  }

  CompensatedSum& operator+=(const CompensatedSum& other) {
    *this += other.high_;
    low_ += other.low_;
    return *this;
  }

  friend CompensatedSum operator*(CompensatedSum sum, double factor) {
    const double product = sum.high_ * factor;
    sum.low_ = sum.low_ * factor + std::fma(sum.high_, factor, -product);
    sum.high_ = product;
    return sum;
  }

  friend CompensatedSum operator/(CompensatedSum sum, double divisor) {
    const double quotient = sum.high_ / divisor;
    sum.low_ = (sum.low_ + std::fma(-quotient, divisor, sum.high_)) / divisor;
    sum.high_ = quotient;
    return sum;
  }

  [[nodiscard]] double value() const { return high_ + low_; }

 private:
  double high_ = 0;
  double low_ = 0;
};

template <class Sums>
CompensatedSum total_of(const Sums& sums) {
  CompensatedSum total;
  for (const CompensatedSum& sum : sums) {
    total += sum;
  }
  return total;
}

/// (numerator / denominator)^exponent without the rounding of the quotient.
inline CompensatedSum ratio_power(double numerator, double denominator, std::size_t exponent) {
  CompensatedSum power(1);
  for (std::size_t k = 0; k < exponent; ++k) {
    power = power * numerator / denominator;
  }
  return power;
}

/// Of at least one value.
inline double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

}  // namespace cornerstat::detail
