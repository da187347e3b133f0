#pragma once

#include "law/law.hpp"
#include "law/shuffle_moments.hpp"

namespace cornerstat::detail {

/// Tails of a quadratic form over all shuffles, from its cumulants. They are meant never to be much
/// too small, and may add up to more than 1. docs/method.md has the reasons.
class ShuffleLaw {
 public:
  /// For a variance above 0.
  explicit ShuffleLaw(const ShuffleCumulants& cumulants);

  [[nodiscard]] double skewness() const { return skewness_; }

  /// For a standardised value.
  [[nodiscard]] double log_tail(Tail tail, double z) const;
  /// Quicker, and as good for putting scales on one footing.
  [[nodiscard]] double quick_log_tail(Tail tail, double z) const;
  /// Roughly the standardised value past which that tail is 2.5%.
  [[nodiscard]] double usual_limit(Tail tail) const;

 private:
  /// A shifted lognormal variable with mean 0 and variance 1.
  class Lognormal {
   public:
    static Lognormal with_skewness(double skewness);
    /// The excess over the normal law's.
    static Lognormal with_kurtosis(double kurtosis);

    /// The normal value with the same tails. It is -∞ below the least value.
    [[nodiscard]] double score(double z) const;
    [[nodiscard]] double standardised(double score) const;

   private:
    explicit Lognormal(double variation);

    double variation_;  ///< Its standard deviation over its mean, before the shift.
    double log_spread_;
  };

  double skewness_;
  Lognormal upper_;
  Lognormal body_;
  Lognormal lower_;  ///< Turned round.
};

}  // namespace cornerstat::detail
