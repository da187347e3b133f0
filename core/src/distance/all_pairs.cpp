#include "distance/all_pairs.hpp"

#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "distance/all_pairs.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

/// From point i to the vector of points from j on. Not fused, like the other distances.
HWY_INLINE Vec squared_distances(ColumnsView points, std::size_t i, std::size_t j) {
  Vec squares = splat(0);
  for (std::size_t k = 0; k < points.dim; ++k) {
    const Vec gap = hn::Sub(load(points.axis(k) + j), splat(points.axis(k)[i]));
    squares = hn::Add(squares, hn::Mul(gap, gap));
  }
  return squares;
}

HWY_INLINE void nearest_in(ColumnsView points, double* distances) {
  for (std::size_t j = 0; j < points.size; j += lanes) {
    Vec least = splat(HUGE_VAL);
    Vec offsets = hn::Iota(Tag{}, real(j));  // 0 in the lane that is point i itself.
    for (std::size_t i = 0; i < points.size; ++i, offsets = hn::Sub(offsets, splat(1))) {
      least = hn::IfThenElse(hn::Eq(offsets, splat(0)), least,
                             hn::Min(least, squared_distances(points, i, j)));
    }
    std::array<double, lanes> found{};
    store(hn::Sqrt(least), found.data());
    std::copy_n(found.begin(), std::min(lanes, points.size - j), distances + j);
  }
}

HWY_INLINE std::size_t gaps_in(ColumnsView points, double reach, Columns& gaps) {
  constexpr std::size_t word = 64;
  const Vec limit = splat(reach * reach * (1 + 1e-9));  // Rounding must not lose a pair.
  std::size_t count = 0;
  for (std::size_t i = 0; i < points.size; ++i) {
    for (std::size_t first = i + 1; first < points.size; first += word) {
      const std::size_t others = std::min(word, points.size - first);
      std::uint64_t close = 0;
      for (std::size_t j = 0; j < others; j += lanes) {
        std::array<std::uint8_t, 8> bits{};
        hn::StoreMaskBits(Tag{}, hn::Le(squared_distances(points, i, first + j), limit),
                          bits.data());
        close |= std::uint64_t{bits[0]} << j;
      }
      close &= others < word ? (std::uint64_t{1} << others) - 1 : ~std::uint64_t{0};
      for (; close != 0; close &= close - 1, ++count) {
        for (std::size_t k = 0; k < points.dim; ++k) {
          gaps.axis(k)[count] = points.axis(k)[first + std::countr_zero(close)] - points.axis(k)[i];
        }
      }
    }
  }
  return count;
}

void find_nearest(ColumnsView points, double* distances) {
  points.dim == 2 ? nearest_in(points.planar(), distances) : nearest_in(points, distances);
}

std::size_t find_gaps(ColumnsView points, double reach, Columns& gaps) {
  return points.dim == 2 ? gaps_in(points.planar(), reach, gaps) : gaps_in(points, reach, gaps);
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(find_nearest);
HWY_EXPORT(find_gaps);

void nearest_among_all(ColumnsView points, double* distances) {
  HWY_DYNAMIC_DISPATCH(find_nearest)(points, distances);
}

std::size_t gaps_within(ColumnsView points, double reach, Columns& gaps) {
  const std::size_t count = HWY_DYNAMIC_DISPATCH(find_gaps)(points, reach, gaps);
  for (std::size_t k = 0; k < points.dim; ++k) {
    std::fill_n(gaps.axis(k) + count, max_lanes, 0.0);  // A kernel reads one vector past the end.
  }
  return count;
}

}  // namespace cornerstat::detail
#endif
