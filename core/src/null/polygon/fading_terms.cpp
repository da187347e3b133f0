#include "null/polygon/fading_terms.hpp"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "null/polygon/fading_terms.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"
// After the choice of targets.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

/// Takes the kernel at `count` distances from the scale before to this one.
HWY_INLINE void step_to(const Fading& fading, std::size_t scale, const double* distances,
                        std::size_t count, double* kernels) {
  if (fading.is_square(scale)) {
    for (std::size_t i = 0; i < count; i += lanes) {
      store(hn::Mul(load(kernels + i), load(kernels + i)), kernels + i);
    }
    return;
  }
  const Vec rate = splat(-1 / fading.scales[scale]);
  for (std::size_t i = 0; i < count; i += lanes) {
    store(hn::Exp(Tag{}, hn::Mul(load(distances + i), rate)), kernels + i);
  }
}

void sum_chains(FadingTerms::Chains& terms, const Fading& fading, ByScale& totals) {
  static constexpr std::array<double, 2 * max_scales> nothing{};
  constexpr std::size_t together = max_lanes / 2;
  for (; terms.size % together != 0; ++terms.size) {
    terms.distances[2 * terms.size] = terms.distances[2 * terms.size + 1] = 0;
    terms.factors[terms.size] = nothing.data();
  }
  const std::size_t size = std::exchange(terms.size, 0);
  const hn::CappedTag<double, 2> pair;
  alignas(64) std::array<double, 2 * FadingTerms::capacity> kernels;
  for (std::size_t j = 0; j < fading.size(); ++j) {
    step_to(fading, j, terms.distances.data(), 2 * size, kernels.data());
    std::array sums{hn::Zero(pair), hn::Zero(pair), hn::Zero(pair), hn::Zero(pair)};
    for (std::size_t i = 0; i < size; i += together) {
      for (std::size_t k = 0; k < together; ++k) {
        for (std::size_t part = 0; part < 2; part += hn::MaxLanes(pair)) {
          sums[k] = hn::MulAdd(hn::LoadU(pair, &kernels[2 * (i + k) + part]),
                               hn::LoadU(pair, terms.factors[i + k] + 2 * j + part), sums[k]);
        }
      }
    }
    const auto sum = hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3]));
    totals[j] += hn::GetLane(hn::SumOfLanes(pair, sum));
  }
}

HWY_INLINE Vec means_between(Vec first, Vec second, Vec gap) {
  const Vec square = hn::Mul(gap, gap);
  Vec series = splat(near_series.back() / 2);
  for (std::size_t k = near_series.size() - 1; k-- > 0;) {
    series = hn::MulAdd(series, square, splat(near_series[k] / 2));
  }
  return hn::IfThenElse(hn::Gt(hn::Abs(gap), splat(near_gap)), hn::Div(hn::Sub(first, second), gap),
                        hn::Mul(hn::Add(first, second), series));
}

void sum_edges(FadingTerms::Edges& terms, const Fading& fading, ByScale& totals) {
  auto& distances = terms.distances;
  for (; terms.size % lanes != 0; ++terms.size) {
    for (auto& end : distances) {
      end[terms.size] = 0;
    }
    terms.factors[terms.size] = 0;
  }
  const std::size_t size = std::exchange(terms.size, 0);
  alignas(64) std::array<std::array<double, FadingTerms::capacity>, 4> kernels;
  for (std::size_t j = 0; j < fading.size(); ++j) {
    for (std::size_t k = 0; k < kernels.size(); ++k) {
      step_to(fading, j, distances[k].data(), size, kernels[k].data());
    }
    const Vec rate = splat(1 / fading.scales[j]);
    Vec sum = splat(0);
    for (std::size_t i = 0; i < size; i += lanes) {
      const auto mean = [&](std::size_t k) HWY_ATTR {
        const Vec gap = hn::Sub(load(&distances[k + 1][i]), load(&distances[k][i]));
        return means_between(load(&kernels[k][i]), load(&kernels[k + 1][i]), hn::Mul(gap, rate));
      };
      sum = hn::MulAdd(load(&terms.factors[i]), hn::Sub(mean(0), mean(2)), sum);
    }
    totals[j] += lane_sum(sum);
  }
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(sum_chains);
HWY_EXPORT(sum_edges);

void FadingTerms::settle() {
  HWY_DYNAMIC_DISPATCH(sum_chains)(chains_, fading_, totals_);
  HWY_DYNAMIC_DISPATCH(sum_edges)(edges_, fading_, totals_);
}

ByScale FadingTerms::take_totals() {
  settle();
  return std::exchange(totals_, {});
}

}  // namespace cornerstat::detail
#endif
