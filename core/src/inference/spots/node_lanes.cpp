#include "inference/spots/node_lanes.hpp"

#include <algorithm>
#include <cmath>

#include "support/highway.hpp"
#include "support/numeric.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "inference/spots/node_lanes.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

void weigh_nodes(std::span<const double> places, NodeWeights& weights) {
  const auto series = weights.series;
  const auto sum_of = [&](std::size_t part, Vec square) HWY_ATTR {
    Vec sum = splat(series[part].back());
    for (std::size_t k = series[part].size() - 1; k-- > 0;) {
      sum = hn::MulAdd(sum, square, splat(series[part][k]));
    }
    return sum;
  };
  const hn::Rebind<std::int32_t, Tag> integers;
  const double steps = weights.steps;
  for (std::size_t i = 0; i < places.size(); i += lanes) {
    const Vec position = hn::Mul(load(places.data() + i), splat(steps));
    const Vec below = hn::Min(hn::Floor(position), splat(steps - 1));
    hn::StoreU(hn::DemoteTo(integers, below), integers, &weights.below[i]);
    store(hn::Sub(hn::Sub(position, below), splat(0.5)), &weights.by_side[0][i]);
    __builtin_prefetch(places.data() + i + NodeWeights::capacity);
  }
  // In one loop the steps would be too long a chain for the processor to overlap.
  for (std::size_t i = 0; i < places.size(); i += lanes) {
    const Vec u = load(&weights.by_side[0][i]);
    const Vec even = sum_of(0, hn::Mul(u, u));
    const Vec odd = sum_of(1, hn::Mul(u, u));
    store(hn::NegMulAdd(odd, u, even), &weights.by_side[0][i]);
    store(hn::MulAdd(odd, u, even), &weights.by_side[1][i]);
  }
}

/// A lane takes the nearest values as they were given, and the rest from its sum a vector before.
void fade_lanes(std::span<double> values, double ratio, double* scratch) {
  std::array<double, lanes + 1> powers{1};
  for (std::size_t k = 1; k <= lanes; ++k) {
    powers[k] = powers[k - 1] * ratio;
  }
  double* out = values.data();
  double* given = scratch + lanes;
  const Vec past_end = load(out + values.size());
  store(splat(0), scratch);
  std::size_t i = 0;
  for (; i < values.size(); i += lanes) {
    store(first_lanes(load(out + i), values.size() - i), given + i);
  }
  store(splat(0), given + i);
  Vec sum = splat(0);
  for (i = 0; i < values.size(); i += lanes) {
    Vec near = load(given + i);
    for (std::size_t k = 1; k < lanes; ++k) {
      near = hn::MulAdd(load(given + i - k), splat(powers[k]), near);
    }
    store(sum = hn::MulAdd(sum, splat(powers[lanes]), near), out + i);
  }
  sum = splat(0);
  while (i > 0) {
    i -= lanes;
    Vec near = hn::Mul(load(given + i + 1), splat(ratio));
    for (std::size_t k = 2; k <= lanes; ++k) {
      near = hn::MulAdd(load(given + i + k), splat(powers[k]), near);
    }
    sum = hn::MulAdd(sum, splat(powers[lanes]), near);
    store(hn::Add(load(out + i), sum), out + i);
  }
  store(past_end, out + values.size());
}

void blend_lanes(std::span<double> values, double kept, const double* fellows, double ratio) {
  std::size_t i = 0;
  for (; i + lanes <= values.size(); i += lanes) {
    store(hn::MulAdd(load(fellows + i), splat(ratio), hn::Mul(load(&values[i]), splat(kept))),
          &values[i]);
  }
  for (; i < values.size(); ++i) {
    values[i] = kept * values[i] + ratio * fellows[i];
  }
}

/// The first node for which test(slope × sum + offset, q) holds.
template <class Test>
HWY_INLINE std::size_t scan(std::span<const double> sums, std::size_t first,
                            NodeStandards standards, Test test) {
  const auto widened = [](const float* from) HWY_ATTR {
    return hn::PromoteTo(Tag{}, hn::LoadU(hn::Rebind<float, Tag>(), from));
  };
  for (std::size_t i = first; i < sums.size(); i += lanes) {
    const auto found = test(
        hn::MulAdd(widened(standards.slopes + i), load(&sums[i]), widened(standards.offsets + i)),
        widened(standards.qs + i));
    if (!hn::AllFalse(Tag{}, found)) {
      return std::min(sums.size(), i + hn::FindFirstTrue(Tag{}, found));
    }
  }
  return sums.size();
}

/// Cubing the limits is far quicker than a cube root at every node.
HWY_INLINE Vec cube_for(double score, Vec q) {
  const Vec root = hn::MulAdd(q, hn::Sub(splat(score), q), splat(1));
  return hn::Mul(hn::Mul(root, root), root);
}

std::size_t scan_lanes(std::span<const double> sums, std::size_t first, NodeStandards standards,
                       std::array<double, 2> limits) {
  return scan(sums, first, standards, [limits](Vec cube, Vec q) HWY_ATTR {
    return hn::Or(hn::Lt(cube, cube_for(limits[0], q)), hn::Gt(cube, cube_for(limits[1], q)));
  });
}

std::size_t scan_strengths(std::span<const double> sums, std::size_t first, NodeStandards standards,
                           double most) {
  const double limit = most - 1e-6;  // For rounding.
  return scan(sums, first, standards, [limit](Vec z, Vec signed_q) HWY_ATTR {
    const Vec q = hn::Abs(signed_q);
    const Vec cube = hn::MulAdd(hn::Mul(signed_q, z), splat(3), splat(1));
    return hn::Or(hn::Gt(cube, cube_for(limit, q)),
                  hn::And(hn::Lt(cube, cube_for(-limit, q)), hn::Gt(hn::Abs(z), splat(limit))));
  });
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(weigh_nodes);
HWY_EXPORT(fade_lanes);
HWY_EXPORT(blend_lanes);
HWY_EXPORT(scan_lanes);
HWY_EXPORT(scan_strengths);

/// The two are cosh(κu)/2cosh(κ/2) ± sinh(κu)/2sinh(κ/2). The next term is below 1e-15 for a step
/// of one scale, and below 1e-8 for three.
// NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): `find` writes the rest.
NodeWeights::NodeWeights(std::size_t count, double kappa) : steps(real(count)) {
  series[0][0] = 0.5 / std::cosh(kappa / 2);
  series[1][0] = 0.5 * kappa / std::sinh(kappa / 2);
  for (std::size_t k = 1; k < series[0].size(); ++k) {
    series[0][k] = series[0][k - 1] * kappa * kappa / real(2 * k * (2 * k - 1));
    series[1][k] = series[1][k - 1] * kappa * kappa / real(2 * k * (2 * k + 1));
  }
}

void NodeWeights::find(std::span<const double> places) {
  HWY_DYNAMIC_DISPATCH(weigh_nodes)(places, *this);
}

void fade_run(std::span<double> values, double ratio, double* scratch) {
  HWY_DYNAMIC_DISPATCH(fade_lanes)(values, ratio, scratch);
}

void blend_run(std::span<double> values, double kept, const double* fellows, double ratio) {
  HWY_DYNAMIC_DISPATCH(blend_lanes)(values, kept, fellows, ratio);
}

std::size_t next_outside(std::span<const double> sums, std::size_t first, NodeStandards standards,
                         std::array<double, 2> limits) {
  return HWY_DYNAMIC_DISPATCH(scan_lanes)(sums, first, standards, limits);
}

std::size_t next_stronger(std::span<const double> sums, std::size_t first, NodeStandards standards,
                          double most) {
  return HWY_DYNAMIC_DISPATCH(scan_strengths)(sums, first, standards, most);
}

}  // namespace cornerstat::detail
#endif
