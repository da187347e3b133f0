#include "law/scale_mixture.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "law/roots.hpp"

namespace cornerstat::detail {

// With y = log S, whose log density is a(y - e^y) and a constant, each tail is the integral of a
// smooth bump. The trapezoid rule from its top outwards converges geometrically.
LogProbabilities ScaleMixture::at(Centred value) const {
  if (value.value <= 0 || std::isinf(value.value)) {
    return value.value <= 0 ? LogProbabilities::below_support() : LogProbabilities::above_support();
  }
  const double a = half_freedom_;
  const bool is_upper = value.excess > 0;
  const auto base_at = [&](double y) {
    return base_->at({value.value * std::exp(y), value.excess + value.value * std::expm1(y)});
  };
  const auto tail_of = [&](const LogProbabilities& logs) {
    return is_upper ? logs.upper : logs.lower;
  };
  const double direction = is_upper ? -1 : 1;
  const auto slope = [&](double y) {
    const LogProbabilities logs = base_at(y);
    return direction * value.value * std::exp(y + logs.density - tail_of(logs)) - a * std::expm1(y);
  };
  const double spread = 1 / std::sqrt(a);
  double far = direction * spread;
  while (direction * slope(far) > 0) {
    far *= 2;
  }
  const double top = find_root(slope, std::min(0.0, far), std::max(0.0, far), spread / 100);
  const double step = 0.5 * spread * std::exp(-std::max(0.0, top) / 2);

  const auto log_weight = [a](double y) { return a * (y - std::expm1(y)); };
  const double peak = log_weight(top) + tail_of(base_at(top));
  double tail = 0;
  double density = 0;
  for (const int side : {1, -1}) {
    double term = 1;
    for (int k = side > 0 ? 0 : 1; term > 1e-10; ++k) {
      const double y = top + side * k * step;
      const LogProbabilities logs = base_at(y);
      tail += term = std::exp(log_weight(y) + tail_of(logs) - peak);
      density += std::exp(log_weight(y) + y + logs.density - peak);
    }
  }
  // a^a e^-a / Γ(a), by Stirling's series where the direct form would cancel.
  const double constant = a < 100 ? a * std::log(a) - a - std::log(std::tgamma(a))
                                  : std::log(a / (2 * std::numbers::pi)) / 2 - 1 / (12 * a);
  const double scale = peak + constant + std::log(step);
  const double own = std::min(0.0, scale + std::log(tail));
  const double other = std::log(-std::expm1(own));
  return {is_upper ? other : own, is_upper ? own : other, scale + std::log(density)};
}

double ScaleMixture::cumulant(int order) const {
  if (order >= half_freedom_) {
    return HUGE_VAL;
  }
  // m_k = Σ binomial(k - 1, j - 1) κ_j m_(k-j) links moments and cumulants, either way.
  const auto lower_terms = [](int k, const std::vector<double>& cumulants,
                              const std::vector<double>& moments) {
    double sum = 0;
    double binomial = 1;
    for (int j = 1; j < k; ++j) {
      sum += binomial * cumulants[j] * moments[k - j];
      binomial = binomial * (k - j) / j;
    }
    return sum;
  };
  std::vector<double> base_cumulants{0};
  std::vector<double> base_moments{1};
  std::vector<double> cumulants{0};
  std::vector<double> moments{1};
  double inverse_moment = 1;  // E S^-k
  for (int k = 1; k <= order; ++k) {
    base_cumulants.push_back(base_->cumulant(k));
    base_moments.push_back(base_cumulants[k] + lower_terms(k, base_cumulants, base_moments));
    inverse_moment *= half_freedom_ / (half_freedom_ - k);
    moments.push_back(base_moments[k] * inverse_moment);
    cumulants.push_back(moments[k] - lower_terms(k, cumulants, moments));
  }
  return cumulants.back();
}

}  // namespace cornerstat::detail
