#include "statistic/fading_pairs.hpp"

#include <algorithm>
#include <array>

#include "support/flush_to_zero.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "statistic/fading_pairs.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

HWY_INLINE Vec faded(Vec distances, double rate) {
  return exp_of_negative(hn::Mul(distances, splat(-rate)));
}

/// From one point of the unit cube to a vector of others: the distances, and the paper's kernel.
HWY_INLINE std::array<Vec, 2> apart(ColumnsView own, std::size_t point, ColumnsView others,
                                    std::size_t first, const Fading& fading) {
  Vec distance = splat(0);
  Vec product = splat(1);
  for (std::size_t k = 0; k < fading.sides.size(); ++k) {
    const Vec gap = hn::Abs(hn::Sub(load(others.axis(k) + first), splat(own.axis(k)[point])));
    distance = hn::MulAdd(gap, splat(fading.sides[k]), distance);
    product = hn::NegMulAdd(product, gap, product);
  }
  return {distance, product};
}

/// Gathers the distances of pairs, so that the kernel is always taken of full vectors.
template <bool is_weighted>
class PairTally {
 public:
  PairTally(const Fading& fading, CompensatedSum* sums) : fading_(fading), sums_(sums) {}

  /// The pairs of one point with each of the others.
  void add(ColumnsView own, std::size_t point, ColumnsView others) {
    for (std::size_t i = 0; i < others.size; i += lanes) {
      Vec distance = splat(0);
      for (std::size_t k = 0; k < own.dim; ++k) {
        distance = hn::Add(distance,
                           hn::Abs(hn::Sub(load(others.axis(k) + i), splat(own.axis(k)[point]))));
      }
      push(distance, others.size - i);
    }
  }

  /// The same in the unit cube, with weights, and for the paper's kernel too.
  HWY_INLINE void add_weighted(ColumnsView own, std::size_t point, ColumnsView others,
                               CompensatedSum& paper) {
    const Vec weight = splat(own.axis(own.dim - 1)[point]);
    Vec total = splat(0);
    for (std::size_t i = 0; i < others.size; i += lanes) {
      const auto [distance, product] = apart(own, point, others, i, fading_);
      const Vec both = hn::Mul(weight, load(others.axis(own.dim - 1) + i));
      total = hn::Add(total, first_lanes(hn::Mul(both, product), others.size - i));
      store(both, &weights_[count_]);
      push(distance, others.size - i);
    }
    paper += lane_sum(total);
  }

  void flush() {
    [[maybe_unused]] const FlushToZero flushing{};
    const std::size_t end = ceil_div(count_, group * lanes) * group * lanes;
    std::fill(&distances_[count_], &distances_[end], fading_.out_of_reach());
    if constexpr (is_weighted) {
      std::fill(&weights_[count_], &weights_[end], 0.0);
    }
    alignas(64) std::array<double, capacity> values;
    for (std::size_t j = 0; j < fading_.size(); ++j) {
      const double rate = 1 / fading_.scales[j];
      const bool is_square = fading_.is_square(j);
      for (std::size_t i = 0; !is_square && i < end; i += lanes) {
        store(faded(load(&distances_[i]), rate), &values[i]);
      }
      std::array<Vec, group> totals{};
      for (Vec& total : totals) {
        total = splat(0);
      }
      for (std::size_t i = 0; i < end; i += group * lanes) {
        for (std::size_t g = 0; g < group; ++g) {
          const Vec value = load(&values[i + g * lanes]);
          totals[g] = is_weighted ? hn::MulAdd(value, load(&weights_[i + g * lanes]), totals[g])
                                  : hn::Add(totals[g], value);
          store(hn::Mul(value, value), &values[i + g * lanes]);
        }
      }
      sums_[j] += lane_sum(hn::Add(hn::Add(totals[0], totals[1]), hn::Add(totals[2], totals[3])));
    }
    count_ = 0;
  }

 private:
  static constexpr std::size_t group = 4;
  static constexpr std::size_t capacity = 1024;

  HWY_INLINE void push(Vec distances, std::size_t left) {
    store(distances, &distances_[count_]);
    count_ += std::min(lanes, left);
    if (count_ + lanes > capacity) {
      flush();
    }
  }

  const Fading& fading_;
  CompensatedSum* sums_;
  std::size_t count_ = 0;
  alignas(64) std::array<double, capacity + max_lanes> distances_;
  alignas(64) std::array<double, capacity + max_lanes> weights_;
};

void tally_within(ColumnsView points, std::size_t rows, const Fading& fading,
                  CompensatedSum* sums) {
  PairTally<false> tally(fading, sums);
  for (std::size_t i = 0; i < rows; ++i) {
    tally.add(points, i, points.slice(i + 1, points.size));
  }
  tally.flush();
}

void tally_between(ColumnsView a, ColumnsView b, const Fading& fading, CompensatedSum* sums) {
  PairTally<false> tally(fading, sums);
  for (std::size_t i = 0; i < a.size; ++i) {
    tally.add(a, i, b);
  }
  tally.flush();
}

void tally_weighted(std::span<const Block> blocks, const Fading& fading, CompensatedSum* sums) {
  PairTally<true> tally(fading, sums + 1);
  for (const auto& [a, b] : blocks) {
    for (std::size_t i = 0; i < a.size; ++i) {
      tally.add_weighted(a, i, b.size > 0 ? b : a.slice(i + 1, a.size), sums[0]);
    }
  }
  tally.flush();
}

/// Adds to the rows of a few points of `a`, and to the `others`' sums, which have an axis for each
/// column. Each point has that many partners. Returns the sum of the cubes.
template <std::size_t together>
HWY_INLINE double tally_some_rows(ColumnsView a, ColumnsView b,
                                  std::array<std::size_t, together> partners, const Fading& fading,
                                  double* rows, Columns& others) {
  const std::size_t width = others.dim();
  // Not as vectors, whose constructor GCC cannot inline into a standard container's for NEON.
  alignas(64) std::array<std::array<std::array<double, lanes>, together>, 2 * max_scales + 2>
      totals;
  std::fill_n(totals.begin(), width, typename decltype(totals)::value_type{});
  std::array<double, together * lanes> distances;
  Vec cubes = splat(0);
  for (std::size_t first = 0; first < partners[a.size - 1]; first += lanes) {
    std::array<Vec, together> values{};
    for (std::size_t i = 0; i < together; ++i) {
      const auto [distance, product] = apart(a, std::min(i, a.size - 1), b, first, fading);
      const auto counts = first_mask(i < a.size ? partners[i] - std::min(first, partners[i]) : 0);
      values[i] = hn::IfThenElseZero(counts, product);
      cubes = hn::MulAdd(hn::Mul(values[i], values[i]), values[i], cubes);
      store(hn::IfThenElse(counts, distance, splat(fading.out_of_reach())), &distances[i * lanes]);
    }
    for (std::size_t c = 0; c < width; ++c) {
      for (std::size_t i = 0; c >= 2 && !fading.is_square(c - 2) && i < together; ++i) {
        values[i] = faded(load(&distances[i * lanes]), 1 / fading.scales[c - 2]);
      }
      Vec sum = load(others.axis(c) + first);
      for (std::size_t i = 0; i < together; ++i) {
        store(hn::Add(load(totals[c][i].data()), values[i]), totals[c][i].data());
        sum = hn::Add(sum, values[i]);
        values[i] = hn::Mul(values[i], values[i]);
      }
      store(sum, others.axis(c) + first);
    }
  }
  for (std::size_t i = 0; i < a.size; ++i) {
    double* own = rows + static_cast<std::int64_t>(a.axis(a.dim - 1)[i]) * width;
    for (std::size_t c = 0; c < width; ++c) {
      own[c] += lane_sum(load(totals[c][i].data()));
    }
  }
  return lane_sum(cubes);
}

double tally_rows(Block block, const Fading& fading, double* rows) {
  [[maybe_unused]] const FlushToZero flushing{};
  constexpr std::size_t together = 4;
  const bool is_within = block.b.size == 0;
  if (block.a.size > block.b.size && !is_within) {  // The lanes are best along the longer.
    std::swap(block.a, block.b);
  }
  const ColumnsView b = is_within ? block.a : block.b;
  Columns others(b.size, fading.size() + 2);
  std::fill_n(others.axis(0), others.stride() * others.dim(), 0.0);
  double cubes = 0;
  for (std::size_t first = 0; first < block.a.size; first += together) {
    std::array<std::size_t, together> partners{};
    for (std::size_t i = 0; i < together; ++i) {
      partners[i] = is_within ? first + i : b.size;
    }
    cubes += tally_some_rows(block.a.slice(first, together), b, partners, fading, rows, others);
  }
  for (std::size_t i = 0; i < b.size; ++i) {
    double* own = rows + static_cast<std::int64_t>(b.axis(b.dim - 1)[i]) * others.dim();
    for (std::size_t c = 0; c < others.dim(); ++c) {
      own[c] += others.axis(c)[i];
    }
  }
  return cubes;
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(tally_within);
HWY_EXPORT(tally_between);
HWY_EXPORT(tally_weighted);
HWY_EXPORT(tally_rows);

void fade_within(ColumnsView points, std::size_t rows, const Fading& fading, CompensatedSum* sums) {
  HWY_DYNAMIC_DISPATCH(tally_within)(points, rows, fading, sums);
}

void fade_between(ColumnsView a, ColumnsView b, const Fading& fading, CompensatedSum* sums) {
  HWY_DYNAMIC_DISPATCH(tally_between)(a, b, fading, sums);
}

void add_weighted_blocks(std::span<const Block> blocks, const Fading& fading,
                         CompensatedSum* sums) {
  HWY_DYNAMIC_DISPATCH(tally_weighted)(blocks, fading, sums);
}

double add_block_rows(Block block, const Fading& fading, double* rows) {
  return HWY_DYNAMIC_DISPATCH(tally_rows)(block, fading, rows);
}

}  // namespace cornerstat::detail
#endif
