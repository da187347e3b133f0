#pragma once

#include <array>
#include <complex>
#include <vector>

#include "cornerstat/weighted_chi_square.hpp"
#include "law/law.hpp"

namespace cornerstat::detail {

/// The law of `shift` plus a sum of weighted chi-squares, by inverting its Laplace transform.
///
/// Multiplicities other than the largest weight's may be negative, provided that the sum is still
/// the transform of a law: that is how the limit law's centring enters.
class ChiSquareSum final : public Law {
 public:
  explicit ChiSquareSum(std::vector<ChiSquareTerm> terms, double shift = 0);

  [[nodiscard]] double centre() const override { return unit_ * splits_.front().mean_from_here; }
  [[nodiscard]] LogProbabilities at(Centred value) const override;
  [[nodiscard]] double cumulant(int order) const override;

 private:
  class Inversion;

  static constexpr int series_order = 18;

  /// Sums over the terms on either side of one position. At any w, the terms with a small
  /// w * weight enter by a power series, those with a large one by a series in its inverse, and
  /// only the few between are evaluated one by one.
  struct Split {
    double weight = 0;  ///< Of the first term in the series.
    double mean_before = 0;
    double mean_from_here = 0;
    std::array<double, series_order + 1> series{};  ///< Coefficients of (w * weight)^k, k ≥ 2.

    // Of the terms before this position.
    double multiplicity = 0;
    double log_weights = 0;                                 ///< Σ multiplicity * log(weight)
    std::array<double, series_order + 1> inverse_series{};  ///< Of (w * their least weight)^-k.
  };

  double unit_;  ///< The largest weight. The members below are in multiples of it.
  std::vector<ChiSquareTerm> terms_;
  std::vector<Split> splits_;
};

}  // namespace cornerstat::detail
