#include "distance/close_pairs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distance/close_pairs.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

void measure_pairs(ColumnsView points, std::size_t i, ColumnsView others,
                   std::span<const double> inverse_sides, double* distances, double* weights) {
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
    store(hn::Sqrt(squares), distances + j);
    store(inverse_sides.empty() ? overlap : hn::Div(splat(1), overlap), weights + j);
  }
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(measure_pairs);

void distances_and_weights(ColumnsView points, std::size_t i, ColumnsView others,
                           std::span<const double> inverse_sides, double* distances,
                           double* weights) {
  HWY_DYNAMIC_DISPATCH(measure_pairs)(points, i, others, inverse_sides, distances, weights);
}

}  // namespace cornerstat::detail
#endif
