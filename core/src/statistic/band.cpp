#include "statistic/band.hpp"

#include <algorithm>
#include <array>
#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "statistic/band.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

// With v = y - 1/2, a pair whose lower point i is in a column to the left has
//
//     (x_j - x_i)(1 + v_i - v_j) = (1, x_i, v_i, x_i v_i) · (x_j (1 - v_j), v_j - 1, x_j, -1),
//
// and one with it to the right has the negative. So a point meets all the blocks below its own
// through the moments of the columns to its left, less those to its right.
HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

/// Points that meet pair by pair. Fewer would refresh the table of sides too often.
constexpr std::size_t block_points = 16;

/// Points whose moments are summed in plain arithmetic, which bounds the rounding error.
constexpr std::size_t row_points = 256;

template <bool apart_only>
struct Triangle {
  const double* x;
  const double* y;
  const double* column;

  /// Point i with the vector of points from j on.
  [[nodiscard]] HWY_INLINE Vec gap(std::size_t i, std::size_t j) const {
    const Vec gaps = hn::Abs(hn::Sub(load(x + j), splat(x[i])));
    if constexpr (apart_only) {
      return hn::IfThenZeroElse(hn::Eq(load(column + j), splat(column[i])), gaps);
    } else {
      return gaps;
    }
  }

  /// The inner loops have the same lengths whatever the size, so their ends are predicted.
  [[nodiscard]] HWY_INLINE Vec sum(std::size_t size) const {
    Vec total = splat(0);
#pragma GCC unroll 4
    for (std::size_t j = 0; j < size; j += lanes) {
      const Vec above = hn::Sub(splat(1), load(y + j));
      std::array<Vec, lanes> sums{};
      for (std::size_t k = 0; k < lanes; ++k) {
        const Vec term = hn::Mul(gap(j + k, j), hn::Add(above, splat(y[j + k])));
        sums[k] = k + 1 < lanes ? hn::IfThenZeroElse(first_mask(k + 1), term) : splat(0);
      }
      for (std::size_t i = 0; i < j; i += lanes) {
        for (std::size_t k = 0; k < lanes; ++k) {
          sums[k] = hn::MulAdd(gap(i + k, j), hn::Add(above, splat(y[i + k])), sums[k]);
        }
      }
      for (std::size_t k = 1; k < lanes; ++k) {
        sums[0] = hn::Add(sums[0], sums[k]);
      }
      total = hn::Add(total, first_lanes(sums[0], size - j));
    }
    return total;
  }
};

double among(ColumnsView points) {
  return lane_sum(Triangle<false>{points.axis(0), points.axis(1), nullptr}.sum(points.size));
}

// A vector of these holds a column's four moments, or a part of them on a narrow target.
using MomentTag = hn::CappedTag<double, 4>;
using MomentVec = hn::Vec<MomentTag>;
using MomentTable = std::array<double, 4 * (ColumnCuts::max_columns + 1)>;

/// Entry c of `before` becomes the sum of the columns before c. Four at a time, since each addition
/// would otherwise wait for the last.
HWY_INLINE MomentVec running_sums(const double* moments, std::size_t columns, double* before) {
  const MomentTag tag;
  MomentVec total = hn::Zero(tag);
  hn::StoreU(total, tag, before);
  for (std::size_t c = 0; c < 4 * columns; c += 16) {
    const MomentVec one = hn::LoadU(tag, moments + c);
    const MomentVec two = hn::Add(one, hn::LoadU(tag, moments + c + 4));
    const MomentVec three = hn::Add(two, hn::LoadU(tag, moments + c + 8));
    hn::StoreU(hn::Add(total, one), tag, before + c + 4);
    hn::StoreU(hn::Add(total, two), tag, before + c + 8);
    hn::StoreU(hn::Add(total, three), tag, before + c + 12);
    total = hn::Add(total, hn::Add(three, hn::LoadU(tag, moments + c + 12)));
    hn::StoreU(total, tag, before + c + 16);
  }
  return total;
}

HWY_INLINE MomentVec left_less_right(const double* before, MomentVec all) {
  return hn::Add(hn::LoadU(MomentTag{}, before), hn::Sub(hn::LoadU(MomentTag{}, before + 4), all));
}

/// The pairs in different blocks and columns of one row, for the moments from `part` on.
HWY_INLINE double across_blocks(const double* x, const double* y,
                                std::span<const std::uint8_t> column, std::size_t columns,
                                std::size_t part, double* moments) {
  static constexpr std::array<std::array<double, 4>, 8> forms{{{0, 1, 0, 1},
                                                               {1, 0, 1, 0},
                                                               {0, 0, 1, 1},
                                                               {1, 1, -0.5, -0.5},
                                                               {1, 0, 1, 0},
                                                               {0, -1, 0, -1},
                                                               {-1, -1, 0, 0},
                                                               {1.5, 1.5, 1, 1}}};
  const MomentTag tag;
  std::array<MomentVec, forms.size()> form{};
  for (std::size_t k = 0; k < forms.size(); ++k) {
    form[k] = hn::LoadU(tag, &forms[k][part]);
  }
  alignas(32) MomentTable before;
  MomentVec total = hn::Zero(tag);
  for (std::size_t first = 0; first < column.size(); first += block_points) {
    const MomentVec all = running_sums(moments + part, columns, before.data());
    MomentVec sum = hn::Zero(tag);
    for (std::size_t j = first; j < std::min(column.size(), first + block_points); ++j) {
      const MomentVec xj = hn::Set(tag, x[j]);
      const MomentVec yj = hn::Set(tag, y[j]);
      const std::size_t at = 4 * std::size_t{column[j]};
      const MomentVec as_upper =
          hn::Mul(hn::MulAdd(xj, form[4], form[5]), hn::MulAdd(yj, form[6], form[7]));
      sum = hn::MulAdd(left_less_right(&before[at], all), as_upper, sum);
      double* own = moments + at + part;
      hn::StoreU(hn::MulAdd(hn::MulAdd(xj, form[0], form[1]), hn::MulAdd(yj, form[2], form[3]),
                            hn::LoadU(tag, own)),
                 tag, own);
    }
    total = hn::Add(total, sum);
  }
  return hn::GetLane(hn::SumOfLanes(tag, total));
}

/// Returns the pairs between a band and the moments of points above it, and adds those to it.
double stack(std::span<double> band, const double* HWY_RESTRICT above) {
  const std::size_t size = band.size() / 2;
  double* HWY_RESTRICT high = band.data();
  double* HWY_RESTRICT low = high + size;
  alignas(32) MomentTable below;
  alignas(32) MomentTable before;
  for (std::size_t k = 0; k < size; ++k) {
    below[k] = high[k] + low[k];
    add_compensated(high[k], low[k], above[k]);
  }
  // products[k] is the sum over the columns of moment k above times the sides below.
  std::array<std::array<double, 4>, 4> products{};
  const MomentTag tag;
  for (std::size_t part = 0; part < 4; part += hn::MaxLanes(tag)) {
    const MomentVec all = running_sums(&below[part], size / 4, before.data());
    std::array<MomentVec, 4> sums{hn::Zero(tag), hn::Zero(tag), hn::Zero(tag), hn::Zero(tag)};
    for (std::size_t at = 0; at < size; at += 4) {
      for (std::size_t k = 0; k < 4; ++k) {
        sums[k] =
            hn::MulAdd(hn::Set(tag, above[at + k]), left_less_right(&before[at], all), sums[k]);
      }
    }
    for (std::size_t k = 0; k < 4; ++k) {
      hn::StoreU(sums[k], tag, &products[k][part]);
    }
  }
  const auto& [one, x, v, xv] = products;
  return (x[0] - one[1]) + ((x[2] - xv[0]) + (v[1] - one[3]));
}

CompensatedSum sweep_rows(ColumnsView points, ColumnCuts cuts, std::uint8_t* columns,
                          std::span<double> band) {
  CompensatedSum total;
  for (std::size_t first = 0; first < points.size; first += row_points) {
    const ColumnsView row = points.slice(first, row_points);
    alignas(64) std::array<double, row_points> x;
    alignas(64) std::array<double, row_points> column;
    alignas(64) std::array<std::int32_t, row_points> index;
    for (std::size_t i = 0; i < ceil_div(row.size, lanes) * lanes; i += lanes) {
      const hn::Rebind<std::int32_t, Tag> integers;
      const Vec values = load(row.axis(0) + i);
      const auto bins = hn::DemoteTo(integers, hn::Mul(hn::Sub(values, splat(cuts.column_of.least)),
                                                       splat(cuts.column_of.per_length)));
      store(hn::Sub(values, splat(cuts.middle)), &x[i]);
      store(hn::PromoteTo(Tag{}, bins), &column[i]);
      hn::StoreU(bins, integers, &index[i]);
    }
    std::transform(index.begin(), index.begin() + row.size, columns + first,
                   [](std::int32_t bin) { return static_cast<std::uint8_t>(bin); });

    Vec in_blocks = splat(0);
    for (std::size_t i = 0; i < row.size; i += block_points) {
      const Triangle<true> block{&x[i], row.axis(1) + i, &column[i]};
      in_blocks = hn::Add(in_blocks, i + block_points <= row.size ? block.sum(block_points)
                                                                  : block.sum(row.size - i));
    }
    total += lane_sum(in_blocks);

    alignas(32) MomentTable moments;
    std::fill_n(moments.begin(), 4 * cuts.count(), 0.0);
    for (std::size_t part = 0; part < 4; part += hn::MaxLanes(MomentTag{})) {
      total += across_blocks(x.data(), row.axis(1), {columns + first, row.size}, cuts.count(), part,
                             moments.data());
    }
    total += stack(band, moments.data());
  }
  return total;
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(among);
HWY_EXPORT(stack);
HWY_EXPORT(sweep_rows);

void Band::append(ColumnsView points, const ColumnCuts& cuts, std::uint8_t* columns) {
  gaps_ += HWY_DYNAMIC_DISPATCH(sweep_rows)(points, cuts, columns, moments_);
}

void Band::append(const Band& above) {
  std::vector<double> totals(moments_.size() / 2);
  for (std::size_t k = 0; k < totals.size(); ++k) {
    totals[k] = above.moments_[k] + above.moments_[totals.size() + k];
  }
  gaps_ += above.gaps_;
  gaps_ += HWY_DYNAMIC_DISPATCH(stack)(moments_, totals.data());
}

double gaps_among(ColumnsView points) { return HWY_DYNAMIC_DISPATCH(among)(points); }

}  // namespace cornerstat::detail
#endif
