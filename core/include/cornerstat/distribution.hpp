#pragma once

#include <memory>
#include <utility>

namespace cornerstat {

namespace detail {
class Law;
}

/// A continuous law on the positive numbers. It is immutable, cheap to copy and safe to share
/// between threads. Each tail is computed on its own, so a small one keeps its relative accuracy.
///
/// A negative or NaN value, or a probability outside (0, 1), throws `InputError`.
class Distribution {
 public:
  [[nodiscard]] double cdf(double value) const;  ///< The lower tail.
  [[nodiscard]] double sf(double value) const;   ///< The upper tail.

  /// Natural logs, which go on where the tails themselves underflow.
  [[nodiscard]] double log_cdf(double value) const;
  [[nodiscard]] double log_sf(double value) const;

  [[nodiscard]] double pdf(double value) const;

  [[nodiscard]] double quantile(double lower_tail) const;        ///< The inverse of `cdf`.
  [[nodiscard]] double upper_quantile(double upper_tail) const;  ///< The inverse of `sf`.

  /// `order` starts at 1.
  [[nodiscard]] double cumulant(int order) const;
  [[nodiscard]] double mean() const { return cumulant(1); }
  [[nodiscard]] double variance() const { return cumulant(2); }

 protected:
  explicit Distribution(std::shared_ptr<const detail::Law> law) : law_(std::move(law)) {}

 private:
  std::shared_ptr<const detail::Law> law_;
};

}  // namespace cornerstat
