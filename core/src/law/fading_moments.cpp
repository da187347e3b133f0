#include "law/fading_moments.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include "support/gauss.hpp"

// Every expectation is a product over the axes of an integral on one, and each of those comes down
// to a single integral of exponentials. Their closed forms cancel, so Gauss's rule does them.

namespace cornerstat::detail {
namespace {

/// One axis's kernel k(u) at distance u, and its mean g(u) at place u, on a rule's nodes.
struct AxisKernel {
  std::vector<double> k;
  std::vector<double> g;
};

class GradedRule {
 public:
  /// The panels halve towards 0 until the fastest exponential is smooth in them.
  explicit GradedRule(double fastest) {
    double upper = 1;
    while (upper > 0) {
      const double lower = upper < 1 && upper * fastest < 1 ? 0 : upper / 2;
      std::ranges::copy(gauss_nodes<20>(lower, upper), std::back_inserter(nodes_));
      upper = lower;
    }
  }

  template <class Function>
  [[nodiscard]] std::vector<double> tabulated(Function function) const {
    std::vector<double> values(nodes_.size());
    std::ranges::transform(nodes_, values.begin(), function, &GaussNode::at);
    return values;
  }

  /// E f(|Y - Y'|), and E f(Y) for an f that is symmetric about 1/2. f takes a node's position.
  template <class Function>
  [[nodiscard]] double over_distances(Function f) const {
    return sum([&](std::size_t i) { return 2 * (1 - nodes_[i].at) * f(i); });
  }
  template <class Function>
  [[nodiscard]] double over_places(Function f) const {
    return sum([&](std::size_t i) { return nodes_[i].at < 0.5 ? 2 * f(i) : 0; });
  }
  [[nodiscard]] double at(std::size_t i) const { return nodes_[i].at; }

 private:
  template <class Function>
  [[nodiscard]] double sum(Function f) const {
    CompensatedSum total;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      total += nodes_[i].weight * f(i);
    }
    return total.value();
  }

  std::vector<GaussNode> nodes_;
};

double mean_at_rate(double rate, double a) {
  return -(std::expm1(-rate * a) + std::expm1(-rate * (1 - a))) / rate;
}

ThirdMoments third_moments(const GradedRule& rule, const AxisKernel& axis, double rate) {
  // ∫ k(a, b) exp(-rate b) db
  const auto near_end = [rate](double a) {
    return std::exp(-rate * a) * (a - std::expm1(-2 * rate * (1 - a)) / (2 * rate));
  };
  const auto& k = axis.k;
  const auto& g = axis.g;
  return {
      rule.over_distances([&](std::size_t i) { return k[i] * k[i] * k[i]; }),
      rule.over_places([&](std::size_t i) { return g[i] * g[i] * g[i]; }),
      rule.over_places([&](std::size_t i) {
        return g[i] * (2 * g[i] - near_end(rule.at(i)) - near_end(1 - rule.at(i))) / rate;
      }),
      rule.over_places([&](std::size_t i) { return g[i] * mean_at_rate(2 * rate, rule.at(i)); }),
      rule.over_distances([&](std::size_t i) { return 3 * rule.at(i) * k[i] * k[i]; })};
}

}  // namespace

CentredMoments CentredMoments::of(double c, double kk, double gg, const ThirdMoments& thirds) {
  const auto [kkk, ggg, gkg, gkk, triangle] = thirds;
  const double c3 = c * c * c;
  const double uuu = ggg - 3 * c * gg + 2 * c3;
  const double uhu = gkg - 2 * c * gg + c3;
  const double ukk = gkk - c * kk - 2 * c * (gg - c * c);  // With k - c for k.
  return {.uu = gg - c * c,
          .hh = kk - 2 * gg + c * c,
          .uuu = uuu,
          .uhu = uhu,
          .uhh = ukk - uuu - 2 * uhu,
          .hhh = kkk - 3 * c * kk + 2 * c3 - 6 * ukk + 4 * uuu + 6 * uhu,
          .cubes = triangle - 3 * gkg + 3 * c * gg - c3};
}

Cumulants CentredMoments::cumulants(std::size_t n) const {
  const double size = real(n);
  return {0, 2 * (1 - 1 / size) * hh + 4 / size * uu,
          (-8 * uuu + (size - 1) * (24 * uhu - 24 * uhh + 4 * hhh + 8 * (size - 2) * cubes)) /
              (size * size)};
}

ScaleMoments box_scale_moments(std::size_t n, const Fading& fading) {
  const std::size_t count = fading.size() + 1;
  std::vector<double> c(count, 1);
  std::vector<ThirdMoments> thirds(count, {1, 1, 1, 1, 1});
  Matrix kk(count, count);
  std::ranges::fill(kk.values, 1);
  Matrix gg = kk;
  for (std::size_t axis = 0; axis < fading.sides.size(); ++axis) {
    const GradedRule rule(fading.rate(fading.size() - 1, axis));
    std::vector<AxisKernel> kernels{{rule.tabulated([](double u) { return 1 - u; }),
                                     rule.tabulated([](double a) { return 0.5 + a * (1 - a); })}};
    for (std::size_t j = 1; j < count; ++j) {
      // A slower rate changes nothing that matters, and E g k g would cancel.
      const double rate = std::max(1e-6, fading.rate(j - 1, axis));
      kernels.push_back({rule.tabulated([rate](double u) { return std::exp(-rate * u); }),
                         rule.tabulated([rate](double a) { return mean_at_rate(rate, a); })});
      std::ranges::transform(thirds[j], third_moments(rule, kernels[j], rate), thirds[j].begin(),
                             std::multiplies());
    }
    for (std::size_t a = 0; a < count; ++a) {
      const AxisKernel& one = kernels[a];
      c[a] *= rule.over_places([&](std::size_t i) { return one.g[i]; });
      for (std::size_t b = 0; b <= a; ++b) {
        kk(a, b) *= rule.over_distances([&](std::size_t i) { return one.k[i] * kernels[b].k[i]; });
        gg(a, b) *= rule.over_places([&](std::size_t i) { return one.g[i] * kernels[b].g[i]; });
      }
    }
  }
  const auto covariance = [&, size = real(n)](std::size_t a, std::size_t b) {
    return 2 * (1 - 1 / size) * (kk(a, b) - 2 * gg(a, b) + c[a] * c[b]) +
           4 / size * (gg(a, b) - c[a] * c[b]);
  };
  ScaleMoments moments{{exact_cumulants({n, fading.sides.size()})}};
  Matrix correlations(count, count);
  for (std::size_t a = 0; a < count; ++a) {
    if (a > 0) {
      moments.cumulants.push_back(
          CentredMoments::of(c[a], kk(a, a), gg(a, a), thirds[a]).cumulants(n));
    }
    for (std::size_t b = 0; b <= a; ++b) {
      correlations(a, b) = correlations(b, a) =
          covariance(a, b) / std::sqrt(covariance(a, a)) / std::sqrt(covariance(b, b));
    }
  }
  moments.correlate = [correlations] { return correlations; };
  return moments;
}

}  // namespace cornerstat::detail
