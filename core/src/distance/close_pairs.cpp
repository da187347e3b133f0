#include "distance/close_pairs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distance/close_pairs.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

using Indices = hn::RebindToSigned<Tag>;

HWY_INLINE hn::Vec<Indices> bins_of(Vec distances, const RadiusBins& bins) {
  // Gathers cost several times all the rest, so arithmetic decides wherever rounding cannot matter.
  if (bins.bins_per_length > 0) {
    const Vec place =
        hn::Min(splat(real(bins.limits.size()) - 0.5),
                hn::MulAdd(distances, splat(bins.bins_per_length), splat(bins.first_bin)));
    if (hn::AllTrue(Tag{}, hn::Gt(hn::Abs(hn::Sub(place, hn::Round(place))), splat(1e-6)))) {
      return hn::ConvertTo(Indices{}, place);
    }
  }
  const Vec steps = hn::Min(splat(real(bins.first_candidate.size() - 1)),
                            hn::Mul(distances, splat(bins.steps_per_length)));
  auto bin =
      hn::GatherIndex(Indices{}, bins.first_candidate.data(), hn::ConvertTo(Indices{}, steps));
  for (std::size_t round = 0; round < bins.most_in_a_step; ++round) {
    const auto falls_short = hn::Lt(hn::GatherIndex(Tag{}, bins.limits.data(), bin), distances);
    bin = hn::Sub(bin, hn::BitCast(Indices{}, hn::VecFromMask(Tag{}, falls_short)));  // True is -1.
  }
  return bin;
}

HWY_INLINE void measure_in(ColumnsView points, std::size_t i, ColumnsView others,
                           std::span<const double> inverse_sides, const RadiusBins& bins,
                           PairRun& run) {
  for (std::size_t j = 0; j < others.size; j += lanes) {
    Vec squares = splat(0);
    Vec overlap = splat(1);
    for (std::size_t k = 0; k < points.dim; ++k) {
      const Vec gap = hn::Abs(hn::Sub(load(others.axis(k) + j), splat(points.axis(k)[i])));
      // Not fused, so that a pair falls on the same side of a radius on every processor.
      squares = hn::Add(squares, hn::Mul(gap, gap));
      if (!inverse_sides.empty()) {
        overlap = hn::NegMulAdd(overlap, hn::Mul(gap, splat(inverse_sides[k])), overlap);
      }
    }
    const Vec distances = hn::Sqrt(squares);
    hn::StoreU(bins_of(distances, bins), Indices{}, &run.bins[j]);
    store(distances, &run.distances[j]);
    store(inverse_sides.empty() ? overlap : hn::Div(splat(1), overlap), &run.weights[j]);
  }
}

void measure_run(ColumnsView points, std::size_t i, ColumnsView others,
                 std::span<const double> inverse_sides, const RadiusBins& bins, PairRun& run) {
  points.dim == 2 ? measure_in(points.planar(), i, others, inverse_sides, bins, run)
                  : measure_in(points, i, others, inverse_sides, bins, run);
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(measure_run);

RadiusBins::RadiusBins(const std::vector<double>& radii)
    : steps_per_length(4 * real(radii.size()) / radii.back()),
      limits(radii),
      first_bin(radii[0] == 0 ? 1 : 0) {
  limits.push_back(HUGE_VAL);
  const auto first_reaching = [&](double steps) {
    return std::ranges::lower_bound(radii, steps / steps_per_length) - radii.begin();
  };
  for (std::size_t step = 0; step <= 4 * radii.size() + 1; ++step) {
    constexpr double rounding = 0.001;
    first_candidate.push_back(first_reaching(real(step) - rounding));
    most_in_a_step = std::max<std::size_t>(
        most_in_a_step, first_reaching(real(step) + 1 + rounding) - first_candidate.back());
  }
  const double per_length = (real(radii.size()) - first_bin) / radii.back();
  bool is_even = true;
  for (std::size_t k = 0; k < radii.size(); ++k) {
    is_even = is_even && std::abs(radii[k] * per_length + first_bin - real(k + 1)) < 1e-9;
  }
  bins_per_length = is_even ? per_length : 0;
}

void measure_pairs(ColumnsView points, std::size_t i, ColumnsView others,
                   std::span<const double> inverse_sides, const RadiusBins& bins, PairRun& run) {
  HWY_DYNAMIC_DISPATCH(measure_run)(points, i, others, inverse_sides, bins, run);
}

}  // namespace cornerstat::detail
#endif
