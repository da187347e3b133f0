#include "law/finite_law.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "cornerstat/error.hpp"
#include "cornerstat/points.hpp"
#include "law/limit_law.hpp"
#include "law/roots.hpp"
#include "support/lazy.hpp"
#include "support/numeric.hpp"

namespace cornerstat::detail {
namespace {

constexpr double cubic_share = 1.0 / 20;
constexpr double cut_tail = 1e-6;

double shape(double z) { return z * z * (1 + cubic_share * z); }
double shape_slope(double z) { return z * (2 + 3 * cubic_share * z); }

}  // namespace

/// What the map needs to know of z in one dimension.
struct FiniteLaw::Standardised {
  explicit Standardised(const Law& limit)
      : deviation(std::sqrt(limit.cumulant(2))),
        low(limit.quantile(Tail::lower, cut_tail).excess / deviation),
        high(limit.quantile(Tail::upper, cut_tail).excess / deviation) {
    std::array<double, 10> cumulants{};
    for (int k = 2; k < 10; ++k) {
      cumulants[k] = limit.cumulant(k) / std::pow(deviation, k);
      double binomial = 1;
      for (int j = 1; j <= k; ++j) {
        moments[k] += binomial * cumulants[j] * moments[k - j];
        binomial = binomial * (k - j) / j;
      }
    }
  }

  static const Standardised& of(std::size_t dim) {
    return once_for(dim, [](std::size_t d) { return Standardised(limit_law(d)); });
  }

  /// Of z + bend * shape(z).
  [[nodiscard]] Cumulants bent(double bend) const {
    const double mean = bend * (moments[2] + cubic_share * moments[3]);
    const std::array centred{-mean, 1.0, bend, bend * cubic_share};
    Cumulants result{.mean_excess = mean};
    for (std::size_t i = 0; i < centred.size(); ++i) {
      for (std::size_t j = 0; j < centred.size(); ++j) {
        result.variance += centred[i] * centred[j] * moments[i + j];
        for (std::size_t k = 0; k < centred.size(); ++k) {
          result.third += centred[i] * centred[j] * centred[k] * moments[i + j + k];
        }
      }
    }
    return result;
  }

  double deviation;
  double low;
  double high;
  std::array<double, 10> moments{1};
};

FiniteLaw::FiniteLaw(const BoxModel& model)
    : limit_(limit_law(model.dim)),
      z_(Standardised::of(model.dim)),
      cumulants_(exact_cumulants(model)),
      largest_(real(model.n) * (std::pow(2, -real(model.dim)) - 2 * std::pow(4, -real(model.dim)) +
                                std::pow(3, -real(model.dim)))) {
  if (is_constant(model)) {
    throw InputError(
        "two points in their own bounds always give the same statistic, so it has no continuous "
        "law; use the Monte Carlo method");
  }
  const double wanted = cumulants_.skewness();
  const auto miss = [&](double bend) { return z_.bent(bend).skewness() - wanted; };
  // The slope must stay well above 0 between the cuts. That limits the skewness which can be
  // reached, but only for sizes far below the validated ones.
  constexpr double most_slope_lost = 0.7;
  const double least = -most_slope_lost / shape_slope(z_.high);
  const double most = -most_slope_lost / shape_slope(z_.low);
  if (miss(least) >= 0) {
    bend_ = least;
  } else {
    bend_ = miss(most) <= 0 ? most : find_root(miss, least, most, 1e-15);
  }
  const Cumulants bent = z_.bent(bend_);
  scale_ = std::sqrt(cumulants_.variance / bent.variance);
  offset_ = cumulants_.mean_excess - scale_ * bent.mean_excess;
  const double low_excess = z_.low * z_.deviation;
  low_gain_ = (excess_at(z_.low) - low_excess) / (centre() + low_excess);
}

double FiniteLaw::slope_at(double z) const {
  return scale_ * (1 + bend_ * shape_slope(std::min(z, z_.high)));
}

double FiniteLaw::excess_at(double z) const {
  const double inner = std::min(z, z_.high);
  return offset_ + scale_ * (inner + bend_ * shape(inner)) + (z - inner) * slope_at(z);
}

LogProbabilities FiniteLaw::at(Centred value) const {
  if (value.value > largest_ * (1 + 1e-12)) {  // The corner pattern itself may round upwards.
    return LogProbabilities::above_support();
  }
  Centred limit_value;
  double slope = 1 + low_gain_;
  if (value.excess <= excess_at(z_.low)) {
    limit_value = {value.value / slope, (value.excess - low_gain_ * centre()) / slope};
  } else {
    const double beyond = value.excess - excess_at(z_.high);
    const double z = beyond >= 0 ? z_.high + beyond / slope_at(z_.high)
                                 : find_root([&](double x) { return excess_at(x) - value.excess; },
                                             z_.low, z_.high, 1e-15);
    limit_value = limit_.from_excess(z * z_.deviation);
    slope = slope_at(z) / z_.deviation;
  }
  LogProbabilities logs = limit_.at(limit_value);
  logs.density -= std::log(slope);
  return logs;
}

Centred FiniteLaw::quantile(Tail tail, double probability) const {
  const Centred q = limit_.quantile(tail, probability);
  const double z = q.excess / z_.deviation;
  const Centred mapped = z < z_.low
                             ? Centred{q.value * (1 + low_gain_), q.excess + low_gain_ * q.value}
                             : from_excess(excess_at(z));
  return mapped.value > largest_ ? from_value(largest_) : mapped;
}

double FiniteLaw::cumulant(int order) const {
  if (order > 3) {
    throw InputError(
        "only the first three cumulants are known at finite n; the limit law has them all");
  }
  return std::array{centre() + cumulants_.mean_excess, cumulants_.variance, cumulants_.third}.at(
      order - 1);
}

bool is_validated(const BoxModel& model) {
  struct Range {
    std::size_t up_to_dim;
    std::size_t least_n;
    std::size_t least_bounds_from;
  };
  // studies/finite_n_map.py checks these.
  for (const Range range :
       {Range{2, 20, 300}, {5, 20, 200}, {10, 30, 200}, {15, 80, 200}, {20, 160, 200}}) {
    if (model.dim <= range.up_to_dim) {
      return model.n >= range.least_n &&
             (model.bounds_from == 0 || model.bounds_from >= range.least_bounds_from);
    }
  }
  return false;
}

}  // namespace cornerstat::detail
