#include "law/shuffle_law.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

#include "law/normal.hpp"

namespace cornerstat::detail {

ShuffleLaw::Lognormal::Lognormal(double skewness)
    // The root of v³ + 3v = skewness.
    : variation_(2 * std::sinh(std::asinh(std::max(skewness, 1e-6) / 2) / 3)),
      log_spread_(std::sqrt(std::log1p(variation_ * variation_))) {}

double ShuffleLaw::Lognormal::log_tail(double z) const {
  return z * variation_ <= -1
             ? 0
             : log_normal_tail(std::log1p(z * variation_) / log_spread_ + log_spread_ / 2);
}

ShuffleLaw::ShuffleLaw(const ShuffleCumulants& cumulants)
    : skewness_(cumulants.third / cumulants.variance / std::sqrt(cumulants.variance)),
      upper_(skewness_),
      lower_(-skewness_) {}

double ShuffleLaw::rough_log_tail(Tail tail, double z) const {
  return tail == Tail::upper ? upper_.log_tail(z) : lower_.log_tail(-z);
}

double ShuffleLaw::log_tail(Tail tail, double z) const { return rough_log_tail(tail, z); }

}  // namespace cornerstat::detail
