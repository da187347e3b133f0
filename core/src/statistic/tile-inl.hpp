// The innermost loop of every pair sum. Highway compiles this header once per target.

#if defined(CORNERSTAT_STATISTIC_TILE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CORNERSTAT_STATISTIC_TILE_INL
#undef CORNERSTAT_STATISTIC_TILE_INL
#else
#define CORNERSTAT_STATISTIC_TILE_INL
#endif

#include <array>
#include <cstddef>

#include "statistic/kernel.hpp"
#include "support/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

template <Kernel kernel>
HWY_INLINE Vec pair_factor(Vec a, Vec b) {
  if constexpr (kernel == Kernel::symmetric) {
    return hn::Sub(splat(1), hn::Abs(hn::Sub(a, b)));
  } else if constexpr (kernel == Kernel::corner) {
    return hn::Min(a, b);
  } else {
    return hn::Sub(hn::Sub(splat(1), a), b);
  }
}

template <Kernel kernel>
HWY_INLINE Vec times_pair_factor(Vec product, Vec a, Vec b) {
  if constexpr (kernel == Kernel::symmetric) {
    return hn::NegMulAdd(product, hn::Abs(hn::Sub(a, b)), product);
  } else {
    return hn::Mul(product, pair_factor<kernel>(a, b));
  }
}

/// The integral of the pair factor over b from 0 to 1.
template <Kernel kernel>
HWY_INLINE Vec point_factor(Vec a) {
  if constexpr (kernel == Kernel::symmetric) {
    return hn::MulAdd(a, hn::Sub(splat(1), a), splat(0.5));
  } else if constexpr (kernel == Kernel::corner) {
    return hn::Mul(a, hn::NegMulAdd(a, splat(0.5), splat(1)));
  } else {
    return hn::Sub(splat(0.5), a);
  }
}

/// Consecutive vectors from each axis of a `Columns`.
struct Vectors {
  const double* data;
  std::size_t stride;

  [[nodiscard]] HWY_INLINE Vec at(std::size_t axis, std::size_t index) const {
    return load(data + axis * stride + index * lanes);
  }
};

/// Consecutive values from each axis, each repeated in all lanes.
struct Broadcasts {
  const double* data;
  std::size_t stride;

  [[nodiscard]] HWY_INLINE Vec at(std::size_t axis, std::size_t index) const {
    return splat(data[axis * stride + index]);
  }
  [[nodiscard]] HWY_INLINE Broadcasts from(std::size_t index) const {
    return {data + index, stride};
  }
};

template <Kernel kernel, class Rows>
HWY_INLINE Vec point_product(Rows points, std::size_t dim) {
  Vec product = point_factor<kernel>(points.at(0, 0));
  for (std::size_t k = 1; k < dim; ++k) {
    product = hn::Mul(product, point_factor<kernel>(points.at(k, 0)));
  }
  return product;
}

/// A full tile's products fill half of the registers: 32 with AVX-512, 16 otherwise.
inline constexpr std::size_t tile_rows = lanes == 8 ? 4 : 2;
inline constexpr std::size_t tile_cols = 4;

/// Adds to sums[r] the pair products of row r with all `cols` columns. The products stay in
/// registers through the axes, so each load serves a whole row or column of the tile.
template <Kernel kernel, std::size_t cols, std::size_t rows, class Rows, class Cols>
HWY_INLINE void add_tile(Rows a, Cols b, std::size_t dim, std::array<Vec, rows>& sums) {
  // The braces avoid std::array's constructor, into which GCC cannot inline a NEON vector's.
  std::array<std::array<Vec, cols>, rows> products{};
  for (std::size_t r = 0; r < rows; ++r) {
    for (std::size_t c = 0; c < cols; ++c) {
      products[r][c] = pair_factor<kernel>(a.at(0, r), b.at(0, c));
    }
  }
  for (std::size_t k = 1; k < dim; ++k) {
    for (std::size_t r = 0; r < rows; ++r) {
      for (std::size_t c = 0; c < cols; ++c) {
        products[r][c] = times_pair_factor<kernel>(products[r][c], a.at(k, r), b.at(k, c));
      }
    }
  }
  for (std::size_t r = 0; r < rows; ++r) {
    Vec row = products[r][0];
    for (std::size_t c = 1; c < cols; ++c) {
      row = hn::Add(row, products[r][c]);
    }
    sums[r] = hn::Add(sums[r], row);
  }
}

/// For each of `rows` vectors of a, the sum of its pair products with the first `count` columns
/// of b.
template <Kernel kernel, std::size_t rows, class Rows, class Cols>
HWY_INLINE std::array<Vec, rows> strip_sums(Rows a, Cols b, std::size_t count, std::size_t dim) {
  std::array<Vec, rows> sums{};
  for (Vec& sum : sums) {
    sum = splat(0);
  }
  for (; count >= tile_cols; count -= tile_cols, b = b.from(tile_cols)) {
    add_tile<kernel, tile_cols>(a, b, dim, sums);
  }
  for (; count > 0; --count, b = b.from(1)) {
    add_tile<kernel, 1>(a, b, dim, sums);
  }
  return sums;
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
