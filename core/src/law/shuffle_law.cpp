#include "law/shuffle_law.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

#include "law/cube_root.hpp"
#include "law/normal.hpp"

// The constants were chosen by comparison with shuffles, and studies/marks.py checks them on
// others.

namespace cornerstat::detail {
namespace {

/// In units of the variance's square.
double standardised(double fourth, const ShuffleCumulants& cumulants) {
  return std::max(0.0, fourth) / cumulants.variance / cumulants.variance;
}

double log_gamma_tail(double skewness, double z) {
  using namespace boost::math::policies;
  const double root = 2 / std::clamp(skewness, 0.02, 1e3);
  return std::log(
      boost::math::gamma_q(root * root, root * std::max(0.0, root + z),
                           make_policy(promote_double<false>(), overflow_error<ignore_error>())));
}

}  // namespace

ShuffleLaw::Lognormal::Lognormal(double variation)
    : variation_(std::max(variation, 1e-7)),
      log_spread_(std::sqrt(std::log1p(variation_ * variation_))) {}

ShuffleLaw::Lognormal ShuffleLaw::Lognormal::with_skewness(double skewness) {
  return Lognormal(2 * std::sinh(std::asinh(skewness / 2) / 3));  // The root of v³ + 3v.
}

ShuffleLaw::Lognormal ShuffleLaw::Lognormal::with_kurtosis(double kurtosis) {
  // Newton's method from above, on 16e + 15e² + 6e³ + e⁴ with e = v².
  double e = std::min(kurtosis / 16, std::sqrt(std::sqrt(kurtosis)));
  for (int step = 0; step < 6; ++step) {
    e -= (e * (16 + e * (15 + e * (6 + e))) - kurtosis) / (16 + e * (30 + e * (18 + 4 * e)));
  }
  return Lognormal(std::sqrt(e));
}

double ShuffleLaw::Lognormal::score(double z) const {
  return std::log1p(std::max(-1.0, z * variation_)) / log_spread_ + log_spread_ / 2;
}

double ShuffleLaw::Lognormal::standardised(double score) const {
  return std::expm1(log_spread_ * (score - log_spread_ / 2)) / variation_;
}

ShuffleLaw::ShuffleLaw(const ShuffleCumulants& cumulants)
    : skewness_(cumulants.third / cumulants.variance / std::sqrt(cumulants.variance)),
      // For normal marks on uniform points of the plane, the kurtosis is 1.85 times the skewness's
      // square.
      upper_(Lognormal::with_kurtosis(1.85 * skewness_ * skewness_ +
                                      standardised(cumulants.lumps, cumulants) / 2)),
      // Much of a large skewness is from rare events, which do not shorten the lower tail.
      body_(Lognormal::with_skewness(skewness_ / std::hypot(1, skewness_ / 2) /
                                     (1 + standardised(cumulants.negative_lumps, cumulants)))),
      lower_(
          Lognormal::with_kurtosis(std::max(2 * standardised(cumulants.negative_lumps, cumulants),
                                            -1.85 * skewness_ * std::abs(skewness_)))) {}

double ShuffleLaw::quick_log_tail(Tail tail, double z) const {
  return log_normal_tail(tail == Tail::upper ? upper_.score(z) : lower_.score(-z));
}

double ShuffleLaw::usual_limit(Tail tail) const {
  constexpr double score = 1.96;
  if (tail == Tail::upper) {
    return std::max(upper_.standardised(score), CubeRootMap(skewness_).standardised(score));
  }
  return skewness_ < 0 ? -lower_.standardised(score) : body_.standardised(-score);
}

double ShuffleLaw::log_tail(Tail tail, double z) const {
  const double lognormal = quick_log_tail(tail, z);
  if (tail == Tail::upper) {
    return std::max(lognormal, log_gamma_tail(skewness_, z));
  }
  // The body's tail, which never quite ends, and what the lumps add to a normal one.
  const double body = log_normal_tail(-std::max(body_.score(z), z < 0 ? 2 * z : -HUGE_VAL));
  const double added =
      lognormal + std::log(std::max(0.0, -std::expm1(log_normal_tail(-z) - lognormal)));
  return std::min(0.0, std::max(body, added) + std::log1p(std::exp(-std::abs(body - added))));
}

}  // namespace cornerstat::detail
