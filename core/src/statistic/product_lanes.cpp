#include "statistic/product_lanes.hpp"

#include <algorithm>
#include <utility>

#include "statistic/power_sums.hpp"
#include "support/flush_to_zero.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "statistic/product_lanes.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"
// After the choice of targets.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

/// Kernels are tabulated for this many points at a time, with the points in the lanes. They are
/// then applied one point at a time, with the columns in the lanes.
constexpr std::size_t table_length = 32;
using Lengths = std::array<double, table_length>;
using KernelTable = std::array<Lengths, max_scales>;

/// With `less_one` it has the kernel less 1, for the reason in fading_sweep.cpp.
template <bool less_one>
HWY_INLINE void tabulate(const Lengths& distances, std::size_t count, const Fading& fading,
                         KernelTable& table) {
  for (std::size_t j = 0; j < fading.size(); ++j) {
    if (fading.is_square(j)) {
      for (std::size_t i = 0; i < count; i += lanes) {
        const Vec before = load(&table[j - 1][i]);
        store(hn::Mul(before, less_one ? hn::Add(before, splat(2)) : before), &table[j][i]);
      }
      continue;
    }
    for (std::size_t i = 0; i < count; i += lanes) {
      const Vec power = hn::Mul(load(&distances[i]), splat(-1 / fading.scales[j]));
      store(less_one ? hn::Expm1(Tag{}, power) : exp_of_negative(power), &table[j][i]);
    }
  }
}

HWY_INLINE std::size_t position_of(ColumnsView points, std::size_t i) {
  return static_cast<std::size_t>(static_cast<std::int64_t>(points.axis(points.dim - 1)[i]));
}

/// Where a point's sums go, for each scale in turn.
template <bool are_forms>
HWY_INLINE double* sums_of(std::size_t position, const ProductArrays& arrays) {
  return arrays.sums + (are_forms ? 0 : position * arrays.fading.size() * bundle_width);
}

/// Adds to each of the `targets` its sum over the `sources`. Within one set a form takes only the
/// sources before it.
template <bool are_forms>
void gather(ColumnsView targets, ColumnsView sources, bool is_within, const ProductArrays& arrays) {
  const Fading& fading = arrays.fading;
  std::array<Bundle, table_length> values;
  alignas(64) Lengths distances;
  alignas(64) Lengths products;
  alignas(64) KernelTable kernels;
  for (std::size_t first = 0; first < sources.size; first += table_length) {
    const ColumnsView part = sources.slice(first, table_length);
    for (std::size_t s = 0; s < part.size; ++s) {
      values[s] = arrays.values[position_of(part, s)];
    }
    const bool is_triangle = is_within && are_forms;
    for (std::size_t t = is_triangle ? first + 1 : 0; t < targets.size; ++t) {
      const std::size_t count = is_triangle ? std::min(part.size, t - first) : part.size;
      for (std::size_t s = 0; s < count; s += lanes) {
        Vec distance = splat(0);
        Vec product = splat(1);
        for (std::size_t k = 0; k < fading.sides.size(); ++k) {
          const Vec gap = hn::Abs(hn::Sub(load(part.axis(k) + s), splat(targets.axis(k)[t])));
          distance = hn::MulAdd(gap, splat(fading.sides[k]), distance);
          product = hn::NegMulAdd(product, gap, product);
        }
        store(distance, &distances[s]);
        store(product, &products[s]);
      }
      if (is_within && t - first < count) {
        distances[t - first] = fading.out_of_reach();
      }
      tabulate<false>(distances, count, fading, kernels);
      const double* own = arrays.values[position_of(targets, t)].data();
      double* sums = sums_of<are_forms>(position_of(targets, t), arrays);
      const auto add = [&](const Lengths& kernel, double* to) HWY_ATTR {
        std::array<Vec, bundle_width / lanes> totals{};
        for (Vec& total : totals) {
          total = splat(0);
        }
        for (std::size_t s = 0; s < count; ++s) {
          for (std::size_t c = 0; c < totals.size(); ++c) {
            totals[c] = hn::MulAdd(splat(kernel[s]), load(&values[s][c * lanes]), totals[c]);
          }
        }
        for (std::size_t c = 0; c < bundle_width; c += lanes) {
          store(hn::MulAdd(totals[c / lanes], are_forms ? load(own + c) : splat(1), load(to + c)),
                to + c);
        }
      };
      for (std::size_t j = 0; j < fading.size(); ++j) {
        add(kernels[j], sums + j * bundle_width);
      }
      if (arrays.paper != nullptr) {
        add(products, arrays.paper);
      }
    }
  }
}

/// Each side carries the sum of its points so far, as seen from the cut beside its latest one. A
/// point takes the other side's, faded by the way from there, and then joins its own.
template <bool are_forms>
void carry(MergedView merged, bool backwards, const ProductArrays& arrays) {
  const Fading& fading = arrays.fading;
  const std::size_t width = fading.size() * bundle_width;
  alignas(64) std::array<std::array<double, max_scales * bundle_width>, 2> carried;
  std::fill_n(carried[0].begin(), width, 0.0);
  std::fill_n(carried[1].begin(), width, 0.0);
  const auto index_of = [&](std::size_t step) {
    return backwards ? merged.size() - 1 - step : step;
  };
  std::array latest{merged.places()[index_of(0)], merged.places()[index_of(0)]};
  alignas(64) std::array<Lengths, 3> distances{};
  alignas(64) std::array<KernelTable, 3> tables;
  for (std::size_t first = 0; first < merged.size(); first += table_length) {
    const std::size_t count = std::min(table_length, merged.size() - first);
    for (std::size_t s = 0; s < count; ++s) {
      const std::size_t i = index_of(first + s);
      const double z = merged.places()[i];
      const std::size_t side = merged.side(i);
      distances[0][s] = std::abs(merged.offsets()[i]);
      distances[1][s] = std::abs(z - latest[1 - side]) + distances[0][s];
      distances[2][s] = std::abs(z - std::exchange(latest[side], z));
      __builtin_prefetch(arrays.values + merged.position(i));
    }
    tabulate<false>(distances[0], count, fading, tables[0]);
    tabulate<false>(distances[1], count, fading, tables[1]);
    tabulate<true>(distances[2], count, fading, tables[2]);
    for (std::size_t s = 0; s < count; ++s) {
      const std::size_t i = index_of(first + s);
      const std::size_t side = merged.side(i);
      const double* own_values = arrays.values[merged.position(i)].data();
      std::array<Vec, bundle_width / lanes> values{};
      for (std::size_t c = 0; c < values.size(); ++c) {
        values[c] = load(own_values + c * lanes);
      }
      double* HWY_RESTRICT sums = sums_of<are_forms>(merged.position(i), arrays);
      double* HWY_RESTRICT own = carried[side].data();
      const double* HWY_RESTRICT other = carried[1 - side].data();
      const double* ahead = sums_of<are_forms>(
          merged.position(index_of(std::min(first + s + 4, merged.size() - 1))), arrays);
      for (std::size_t j = 0, at = 0; at < width; ++j) {
        if constexpr (!are_forms) {
          __builtin_prefetch(ahead + at, 1);
        }
        const Vec to_cut = splat(tables[0][j][s]);
        const Vec to_other = splat(tables[1][j][s]);
        const Vec loss = splat(tables[2][j][s]);
        for (std::size_t c = 0; c < bundle_width; c += lanes, at += lanes) {
          const Vec value = values[c / lanes];
          const Vec weight = are_forms ? hn::Mul(to_other, value) : to_other;
          store(hn::MulAdd(weight, load(other + at), load(sums + at)), sums + at);
          const Vec before = load(own + at);
          store(hn::Add(before, hn::MulAdd(before, loss, hn::Mul(to_cut, value))), own + at);
        }
      }
    }
  }
}

/// As `PowerSums` does, with a bundle for each weight.
template <std::size_t dim>
void carry_paper(MergedView merged, const ProductArrays& arrays) {
  if constexpr (dim < most_product_axes) {
    if (dim < arrays.fading.sides.size()) {
      return carry_paper<dim + 1>(merged, arrays);
    }
  }
  using Powers = PowerSums<1, dim>;
  std::array<std::array<Bundle, Powers::count>, 2> earlier{};
  for (std::size_t i = 0; i < merged.size(); ++i) {
    const std::size_t side = merged.side(i);
    __builtin_prefetch(arrays.values + merged.position(std::min(i + 8, merged.size() - 1)));
    auto ends = merged.ends<dim>(i);
    const auto rising = Powers::terms_of(ends, 1);
    ends[dim - 1] = 1 - ends[dim - 1];
    const auto falling = Powers::terms_of(ends, 1);
    for (std::size_t c = 0; c < bundle_width; c += lanes) {
      const Vec value = load(&arrays.values[merged.position(i)][c]);
      Vec row = splat(0);
      for (std::size_t t = 0; t < Powers::count; ++t) {
        row =
            hn::MulAdd(splat(falling[t]), load(&earlier[1 - side][Powers::count - 1 - t][c]), row);
        store(hn::MulAdd(splat(rising[t]), value, load(&earlier[side][t][c])),
              &earlier[side][t][c]);
      }
      store(hn::MulAdd(row, value, load(arrays.paper + c)), arrays.paper + c);
    }
  }
}

void block_lanes(Block pairs, const ProductArrays& arrays) {
  [[maybe_unused]] const FlushToZero flushing{};
  const bool is_within = pairs.b.size == 0;
  (arrays.are_forms ? gather<true> : gather<false>)(pairs.a, is_within ? pairs.a : pairs.b,
                                                    is_within, arrays);
  if (!is_within && !arrays.are_forms) {
    gather<false>(pairs.b, pairs.a, false, arrays);
  }
}

void sweep_lanes(MergedView merged, const ProductArrays& arrays) {
  [[maybe_unused]] const FlushToZero flushing{};
  if (arrays.paper != nullptr) {
    carry_paper<1>(merged, arrays);
  }
  if (arrays.are_forms) {
    return carry<true>(merged, false, arrays);
  }
  carry<false>(merged, false, arrays);
  carry<false>(merged, true, arrays);
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(block_lanes);
HWY_EXPORT(sweep_lanes);

void multiply_block(Block pairs, const ProductArrays& arrays) {
  HWY_DYNAMIC_DISPATCH(block_lanes)(pairs, arrays);
}

void multiply_sweep(MergedView merged, const ProductArrays& arrays) {
  HWY_DYNAMIC_DISPATCH(sweep_lanes)(merged, arrays);
}

}  // namespace cornerstat::detail
#endif
