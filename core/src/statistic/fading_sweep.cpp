#include "statistic/fading_sweep.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "support/flush_to_zero.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "statistic/fading_sweep.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"
// After the choice of targets.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

/// A leg of a sweep, cut into a run of consecutive points for each lane.
struct alignas(64) Leg {
  static constexpr std::size_t capacity = 128 * lanes;

  std::array<double, capacity> offsets;  ///< From the origin.
  std::array<double, capacity> gaps;     ///< From the point before.
  std::array<double, capacity> weights;  ///< The points' own weights, if they have any.
  std::array<double, capacity> kernels;  ///< The kernel of the offsets, with their signs.
  /// That of the gaps, less 1. Squaring a decay near 1 would always round down, and over many close
  /// points the error would add up.
  std::array<double, capacity> losses;
  std::size_t end;  ///< Of what is used, which is interleaved.
};

/// What the points so far weigh at the place that a sweep has reached: all of them, and those above
/// the origin less those below.
struct Carried {
  double all = 0;
  double net = 0;
};

/// The pairs that end in the leg, at one scale. It leaves those of half the scale.
///
/// With the weights signed by their side, |w w'| - w w' is twice a pair across the origin and
/// nothing for the rest. What cancels is no more than those pairs add elsewhere, so little is lost.
/// On a line the result is every pair once, and every point once.
template <bool is_line, bool is_weighted = false>
HWY_INLINE double sweep_leg(Leg& leg, Carried& carried) {
  // Each run's weight at its own end and at its start, and its whole decay.
  Vec all = splat(0);
  Vec net = all;
  Vec all_at_start = all;
  Vec net_at_start = all;
  Vec pairs = all;
  Vec net_pairs = all;
  Vec decayed = splat(1);
  for (std::size_t i = 0, end = leg.end; i < end; i += lanes) {
    Vec weight = load(&leg.kernels[i]);
    Vec size = hn::Abs(weight);
    const Vec loss = load(&leg.losses[i]);
    const Vec decay = hn::Add(loss, splat(1));
    store(hn::Mul(weight, size), &leg.kernels[i]);
    store(hn::MulAdd(loss, decay, loss), &leg.losses[i]);
    if constexpr (is_weighted) {
      weight = hn::Mul(weight, load(&leg.weights[i]));
      size = hn::Mul(size, load(&leg.weights[i]));
    }
    decayed = hn::Mul(decayed, decay);
    all = hn::MulAdd(all, decay, size);
    pairs = hn::MulAdd(size, all, pairs);
    all_at_start = hn::MulAdd(decayed, size, all_at_start);
    if constexpr (!is_line) {
      net = hn::MulAdd(net, decay, weight);
      net_pairs = hn::MulAdd(weight, net, net_pairs);
      net_at_start = hn::MulAdd(decayed, weight, net_at_start);
    }
  }
  std::array<std::array<double, lanes>, 6> runs;
  store(all, runs[0].data());
  store(net, runs[1].data());
  store(all_at_start, runs[2].data());
  store(net_at_start, runs[3].data());
  store(decayed, runs[4].data());
  store(hn::Sub(pairs, net_pairs), runs[5].data());
  double total = 0;
  auto [all_before, net_before] = carried;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    total += runs[5][lane] + (all_before * runs[2][lane] - net_before * runs[3][lane]);
    all_before = all_before * runs[4][lane] + runs[0][lane];
    net_before = net_before * runs[4][lane] + runs[1][lane];
  }
  carried = {all_before, net_before};
  return total;
}

void sweep_points(ColumnsView points, double origin, const Fading& fading, CompensatedSum* sums,
                  const double* weights) {
  [[maybe_unused]] const FlushToZero flushing{};
  const bool is_line = points.dim == 1;
  const double* x = points.axis(0);
  const double* z = points.axis(points.dim - 1);
  std::array<Carried, max_scales> carried{};
  Leg leg;
  for (std::size_t first = 0; first < points.size; first += Leg::capacity) {
    const std::size_t count = std::min(Leg::capacity, points.size - first);
    const std::size_t steps = ceil_div(count, lanes);
    leg.end = steps * lanes;
    double before = z[first == 0 ? 0 : first - 1];
    for (std::size_t lane = 0, i = first; lane < lanes; ++lane) {
      const std::size_t stop = std::min(i + steps, first + count);
      std::size_t slot = lane;
      for (; i < stop; ++i, slot += lanes) {
        leg.offsets[slot] = is_line ? 0 : x[i] - origin;
        leg.gaps[slot] = z[i] - std::exchange(before, z[i]);
        if (weights != nullptr) {
          leg.weights[slot] = weights[i];
        }
      }
      for (; slot < leg.end; slot += lanes) {
        leg.offsets[slot] = fading.out_of_reach();
        leg.gaps[slot] = leg.weights[slot] = 0;
      }
    }
    for (std::size_t j = 0; j < fading.size(); ++j) {
      if (!fading.is_square(j)) {
        const double rate = 1 / fading.scales[j];
        for (std::size_t i = 0; i < leg.end; i += lanes) {
          const Vec offset = load(&leg.offsets[i]);
          const Vec size = exp_of_negative(hn::Mul(hn::Abs(offset), splat(-rate)));
          store(hn::CopySignToAbs(size, offset), &leg.kernels[i]);
          store(hn::Expm1(Tag{}, hn::Mul(load(&leg.gaps[i]), splat(-rate))), &leg.losses[i]);
        }
      }
      sums[j] += is_line              ? sweep_leg<true>(leg, carried[j]) - real(count)
                 : weights != nullptr ? sweep_leg<false, true>(leg, carried[j]) / 2
                                      : sweep_leg<false>(leg, carried[j]) / 2;
    }
  }
}

/// On an axis the mean is (m(a) + m(1 - a)) / rate, with m(x) = 1 - exp(-rate x). Doubling the rate
/// takes m to m (2 - m), which loses nothing however small or large the rate is.
void cube_means(ColumnsView unit, const Fading& fading, Columns& means) {
  constexpr std::size_t block = 256;
  std::array<std::array<double, block>, 2> reached;
  for (std::size_t first = 0; first < unit.size; first += block) {
    const std::size_t count = std::min(block, unit.size - first);
    for (std::size_t k = 0; k < unit.dim; ++k) {
      for (std::size_t j = 0; j < fading.size(); ++j) {
        const double rate = fading.rate(j, k);
        const bool is_square = fading.is_square(j);
        for (std::size_t i = 0; !is_square && i < count; i += lanes) {
          const Vec x = load(unit.axis(k) + first + i);
          store(hn::Neg(hn::Expm1(Tag{}, hn::Mul(x, splat(-rate)))), &reached[0][i]);
          store(hn::Neg(hn::Expm1(Tag{}, hn::Mul(hn::Sub(x, splat(1)), splat(rate)))),
                &reached[1][i]);
        }
        double* out = means.axis(j) + first;
        const Vec length = splat(1 / rate);
        for (std::size_t i = 0; i < count; i += lanes) {
          const Vec left = load(&reached[0][i]);
          const Vec right = load(&reached[1][i]);
          const Vec factor = hn::Mul(hn::Add(left, right), length);
          store(k == 0 ? factor : hn::Mul(factor, load(out + i)), out + i);
          store(hn::Mul(left, hn::Sub(splat(2), left)), &reached[0][i]);
          store(hn::Mul(right, hn::Sub(splat(2), right)), &reached[1][i]);
        }
      }
    }
  }
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(sweep_points);
HWY_EXPORT(cube_means);

void fade_sweep(ColumnsView points, double origin, const Fading& fading, CompensatedSum* sums,
                const double* weights) {
  HWY_DYNAMIC_DISPATCH(sweep_points)(points, origin, fading, sums, weights);
}

Columns uniform_fading_means(ColumnsView unit, const Fading& fading) {
  Columns means(unit.size, fading.size());
  HWY_DYNAMIC_DISPATCH(cube_means)(unit, fading, means);
  return means;
}

}  // namespace cornerstat::detail
#endif
