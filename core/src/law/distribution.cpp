#include "cornerstat/distribution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "cornerstat/error.hpp"
#include "law/law.hpp"
#include "law/roots.hpp"

namespace cornerstat {
namespace detail {

constexpr double log_zero = -std::numeric_limits<double>::infinity();

LogProbabilities LogProbabilities::below_support() { return {log_zero, 0, log_zero}; }
LogProbabilities LogProbabilities::above_support() { return {0, log_zero, log_zero}; }

double checked_value(double value) {
  if (!(value >= 0)) {
    throw InputError(
        fmt::format("the value is {}, and must be 0 or more, as the statistic is", value));
  }
  return value;
}

double checked_probability(double probability) {
  if (!(probability > 0 && probability < 1)) {
    throw InputError(
        fmt::format("the probability is {}, and must lie strictly between 0 and 1", probability));
  }
  return probability;
}

Centred Law::quantile(Tail tail, double probability) const {
  if (probability > 0.5) {
    return quantile(tail == Tail::lower ? Tail::upper : Tail::lower, 1 - probability);
  }
  // Searching in log(value / centre) resolves both tiny values and tiny excesses.
  const auto value_at = [this](double y) {
    return Centred{centre() * std::exp(y), centre() * std::expm1(y)};
  };
  const double target = std::log(probability);
  const auto rising = [&](double y) {
    constexpr double far = -1e4;  // Keeps infinities out of the solver.
    const LogProbabilities logs = at(value_at(y));
    return tail == Tail::lower ? std::max(logs.lower, far) - target
                               : target - std::max(logs.upper, far);
  };
  const double spread = std::min(1.0, std::sqrt(cumulant(2)) / centre());
  const double direction = rising(0) < 0 ? 1 : -1;
  double near = 0;
  double far = direction * spread;
  while (direction * rising(far) < 0) {
    near = far;
    far *= 2;
  }
  return value_at(find_root(rising, std::min(near, far), std::max(near, far), 1e-13 * spread));
}

namespace {

LogProbabilities logs_at(const Law& law, double value) {
  return law.at(law.from_value(checked_value(value)));
}

}  // namespace
}  // namespace detail

double Distribution::cdf(double value) const { return std::exp(log_cdf(value)); }
double Distribution::sf(double value) const { return std::exp(log_sf(value)); }
double Distribution::log_cdf(double value) const { return detail::logs_at(*law_, value).lower; }
double Distribution::log_sf(double value) const { return detail::logs_at(*law_, value).upper; }

double Distribution::pdf(double value) const {
  return std::exp(detail::logs_at(*law_, value).density);
}

double Distribution::quantile(double lower_tail) const {
  return law_->quantile(detail::Tail::lower, detail::checked_probability(lower_tail)).value;
}

double Distribution::upper_quantile(double upper_tail) const {
  return law_->quantile(detail::Tail::upper, detail::checked_probability(upper_tail)).value;
}

double Distribution::cumulant(int order) const {
  if (order < 1) {
    throw InputError(fmt::format("the cumulant's order is {}, and must be 1 or more", order));
  }
  return law_->cumulant(order);
}

}  // namespace cornerstat
