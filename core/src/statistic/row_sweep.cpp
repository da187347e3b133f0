#include "statistic/row_sweep.hpp"

#include <algorithm>

#include "statistic/power_sums.hpp"
#include "support/flush_to_zero.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "statistic/row_sweep.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"
// After the choice of targets.
#include <hwy/contrib/math/math-inl.h>

// Each point's sums are wanted, so the lanes hold one point's scales, or its powers on the last
// axis.

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

using QuadTag = hn::CappedTag<double, 4>;
using Quad = hn::Vec<QuadTag>;
constexpr QuadTag quad{};
constexpr std::size_t quad_lanes = hn::MaxLanes(quad);

/// Consecutive points of a sweep.
struct Stage {
  static constexpr std::size_t capacity = 32;

  std::size_t size;
  std::array<double*, capacity> rows;
  std::array<std::size_t, capacity> sides;
  std::array<double, capacity> offsets;
  std::array<double, capacity> gaps;  ///< From the point before.
};

/// What each set's points so far weigh at each scale, at the place that a sweep has reached.
using CarriedScales = std::array<std::array<double, 2 * max_scales + 4>, 2>;

void fade_stage(const Stage& stage, const Fading& fading, CarriedScales& carried) {
  alignas(32) std::array<std::array<double, quad_lanes>, Stage::capacity> weights;
  alignas(32) std::array<std::array<double, quad_lanes>, Stage::capacity>
      losses;  // As in `fade_sweep`.
  for (std::size_t first = 0; first < fading.size(); first += quad_lanes) {
    const std::size_t count = std::min(quad_lanes, fading.size() - first);
    bool are_squares = first > 0;
    for (std::size_t j = first + 1 - quad_lanes; are_squares && j < first + count; ++j) {
      are_squares = fading.is_square(j);
    }
    if (!are_squares) {
      std::array<double, quad_lanes> rates{};
      for (std::size_t j = 0; j < count; ++j) {
        rates[j] = -1 / fading.scales[first + j];
      }
      const Quad rate = hn::LoadU(quad, rates.data());
      for (std::size_t s = 0; s < stage.size; ++s) {
        hn::StoreU(exp_of_negative(hn::Mul(hn::Set(quad, stage.offsets[s]), rate)), quad,
                   weights[s].data());
      }
      for (std::size_t s = 0; s < stage.size; ++s) {
        hn::StoreU(hn::Expm1(quad, hn::Mul(hn::Set(quad, stage.gaps[s]), rate)), quad,
                   losses[s].data());
      }
    }
    std::array sums{hn::LoadU(quad, &carried[0][first]), hn::LoadU(quad, &carried[1][first])};
    for (std::size_t s = 0; s < stage.size; ++s) {
      Quad weight = hn::LoadU(quad, weights[s].data());
      Quad loss = hn::LoadU(quad, losses[s].data());
      if (are_squares) {
        for (std::size_t j = 0; j < quad_lanes; ++j) {
          weight = hn::Mul(weight, weight);
          loss = hn::MulAdd(loss, loss, hn::Add(loss, loss));
        }
        hn::StoreU(weight, quad, weights[s].data());
        hn::StoreU(loss, quad, losses[s].data());
      }
      const Quad decay = hn::Add(loss, hn::Set(quad, 1.0));
      const auto is_second =
          hn::Gt(hn::Set(quad, real(static_cast<int>(stage.sides[s]))), hn::Zero(quad));
      sums = {hn::MulAdd(sums[0], decay, hn::IfThenZeroElse(is_second, weight)),
              hn::MulAdd(sums[1], decay, hn::IfThenElseZero(is_second, weight))};
      const Quad gain = hn::Mul(weight, hn::IfThenElse(is_second, sums[0], sums[1]));
      double* own = stage.rows[s] + 2 + first;
      if (count == quad_lanes) {
        hn::StoreU(hn::Add(hn::LoadU(quad, own), gain), quad, own);
      } else {  // The next row may be another thread's.
        std::array<double, quad_lanes> gains;
        hn::StoreU(gain, quad, gains.data());
        std::transform(own, own + count, gains.begin(), own, std::plus());
      }
    }
    hn::StoreU(sums[0], quad, &carried[0][first]);
    hn::StoreU(sums[1], quad, &carried[1][first]);
  }
}

/// The terms of `PowerSums` up to the power `top`, which include those of the lower powers.
template <std::size_t dim, std::size_t top>
class PowerRows {
 public:
  /// Adds the point's first two powers to its row.
  HWY_INLINE void pass(const std::array<double, dim>& all, double z, std::size_t side,
                       double* row) {
    std::array<double, dim - 1> ends{};
    std::copy_n(all.begin(), dim - 1, ends.begin());
    const Terms terms = PowerSums<top, dim - 1>::terms_of(ends, 1);
    const auto& other = sums_[1 - side];
    for (std::size_t lane = 0; lane < 4; lane += quad_lanes) {
      const Quad rising = term_at(z, lane, {0, 1, 2, 3});
      for (std::size_t t = 0; t < count; ++t) {
        double* own = &sums_[side][t][lane];
        hn::StoreU(hn::MulAdd(hn::Set(quad, terms[t]), rising, hn::LoadU(quad, own)), quad, own);
      }
      row[0] += hn::GetLane(hn::SumOfLanes(quad, against<1>(other, terms, 1 - z, lane)));
      row[1] += hn::GetLane(hn::SumOfLanes(quad, against<2>(other, terms, 1 - z, lane)));
      if constexpr (top == 3) {
        cubes += hn::GetLane(hn::SumOfLanes(quad, against<3>(other, terms, 1 - z, lane)));
      }
    }
  }

  double cubes = 0;

 private:
  static constexpr std::size_t count = raised(top + 1, dim - 1);
  using Terms = std::array<double, count>;
  using Sums = std::array<std::array<double, 4>, count>;

  /// x^t/t! for each lane's exponent t, or 0 for one below 0.
  HWY_INLINE static Quad term_at(double x, std::size_t lane, std::array<int, 4> exponents) {
    Quad sum = hn::Zero(quad);
    for (int t = std::max(exponents[0], exponents[3]); t >= 0; --t) {
      std::array<double, 4> factors{};
      for (std::size_t j = 0; j < 4; ++j) {
        factors[j] = exponents[j] != t ? 0 : (t == 3 ? 1.0 / 6 : (t == 2 ? 0.5 : 1));
      }
      sum = hn::MulAdd(sum, hn::Set(quad, x), hn::LoadU(quad, &factors[lane]));
    }
    return sum;
  }

  template <int power>
  HWY_INLINE static Quad against(const Sums& sums, const Terms& terms, double z, std::size_t lane) {
    constexpr std::size_t used = raised(power + 1, dim - 1);
    static constexpr std::array<std::size_t, used> places = [] {
      std::array<std::size_t, used> all{};
      for (std::size_t t = 0; t < used; ++t) {
        for (std::size_t rest = t, step = 1; rest > 0; rest /= power + 1, step *= top + 1) {
          all[t] += rest % (power + 1) * step;
        }
      }
      return all;
    }();
    std::array totals{hn::Zero(quad), hn::Zero(quad)};
#pragma GCC unroll 16
    for (std::size_t t = 0; t < used; ++t) {
      totals[t % 2] = hn::MulAdd(hn::Set(quad, terms[places[t]]),
                                 hn::LoadU(quad, &sums[places[used - 1 - t]][lane]), totals[t % 2]);
    }
    const Quad factor = hn::Mul(term_at(z, lane, {power, power - 1, power - 2, power - 3}),
                                hn::Set(quad, real(raised(power == 3 ? 6 : power, dim))));
    return hn::Mul(hn::Add(totals[0], totals[1]), factor);
  }

  alignas(32) std::array<Sums, 2> sums_{};
};

/// Backwards is as if the last axis were turned round. Only the way forwards adds up the cubes.
template <std::size_t dim, bool backwards>
double sweep_one_way(MergedView merged, const Fading& fading, double* rows) {
  PowerRows<dim, backwards ? 2 : 3> powers;
  CarriedScales carried{};
  Stage stage;
  const std::size_t width = fading.size() + 2;
  const double* z = merged.last;
  double before = z[backwards ? merged.size() - 1 : 0];
  for (std::size_t first = 0; first < merged.size(); first += Stage::capacity) {
    stage.size = std::min(Stage::capacity, merged.size() - first);
    const auto index_of = [&](std::size_t s) {
      return backwards ? merged.size() - 1 - first - s : first + s;
    };
    for (std::size_t s = 0; s < stage.size; ++s) {
      const std::size_t i = index_of(s);
      stage.rows[s] = rows + merged.position(i) * width;
      __builtin_prefetch(stage.rows[s], 1);
      __builtin_prefetch(stage.rows[s] + width - 1, 1);
      stage.sides[s] = merged.side(i);
      stage.offsets[s] = std::abs(merged.offsets()[i]);
      stage.gaps[s] = std::abs(z[i] - std::exchange(before, z[i])) * fading.sides[dim - 1];
    }
    fade_stage(stage, fading, carried);
    for (std::size_t s = 0; s < stage.size; ++s) {
      const std::size_t i = index_of(s);
      powers.pass(merged.ends<dim>(i), backwards ? 1 - z[i] : z[i], stage.sides[s], stage.rows[s]);
    }
  }
  return powers.cubes;
}

template <std::size_t dim>
double sweep_both_ways(MergedView merged, const Fading& fading, double* rows) {
  if constexpr (dim < most_row_axes) {
    if (dim < fading.sides.size()) {
      return sweep_both_ways<dim + 1>(merged, fading, rows);
    }
  }
  const double cubes = sweep_one_way<dim, false>(merged, fading, rows);
  sweep_one_way<dim, true>(merged, fading, rows);
  return cubes;
}

double sweep_row_lanes(MergedView merged, const Fading& fading, double* rows) {
  [[maybe_unused]] const FlushToZero flushing{};
  return sweep_both_ways<1>(merged, fading, rows);
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(sweep_row_lanes);

double sweep_rows(MergedView merged, const Fading& fading, double* rows) {
  return HWY_DYNAMIC_DISPATCH(sweep_row_lanes)(merged, fading, rows);
}

}  // namespace cornerstat::detail
#endif
