#include "statistic/partition.hpp"

#include <array>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "statistic/partition.cpp"
#include <hwy/foreach_target.h>

#include "support/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

AxisSummary summarise(const double* x, std::size_t size) {
  Vec least = splat(x[0]);
  Vec greatest = least;
  Vec sum = splat(0);
  for (std::size_t i = 0; i < size; i += lanes) {
    const auto inside = first_mask(size - i);
    const Vec values = hn::IfThenElse(inside, load(x + i), splat(x[0]));
    least = hn::Min(least, values);
    greatest = hn::Max(greatest, values);
    sum = hn::Add(sum, hn::IfThenElseZero(inside, values));
  }
  return {.least = hn::GetLane(hn::MinOfLanes(Tag{}, least)),
          .greatest = hn::GetLane(hn::MaxOfLanes(Tag{}, greatest)),
          .sum = lane_sum(sum)};
}

std::array<double, 6> add_powers(std::span<const double> values) {
  std::array sums{splat(0), splat(0), splat(0), splat(0), splat(0), splat(0)};
  for (std::size_t i = 0; i < values.size(); i += lanes) {
    const Vec y = first_lanes(load(values.data() + i), values.size() - i);
    const Vec square = hn::Mul(y, y);
    const Vec fourth = hn::Mul(square, square);
    sums = {hn::Add(sums[0], square),
            hn::MulAdd(square, y, sums[1]),
            hn::Add(sums[2], fourth),
            hn::MulAdd(fourth, square, sums[3]),
            hn::MulAdd(fourth, fourth, sums[4]),
            hn::Add(sums[5], hn::IfThenElseZero(hn::Lt(y, splat(0)), fourth))};
  }
  std::array<double, 6> totals{};
  for (std::size_t k = 0; k < totals.size(); ++k) {
    totals[k] = lane_sum(sums[k]);
  }
  return totals;
}

std::size_t count_less(const double* x, std::size_t size, double pivot) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < size; i += lanes) {
    count += hn::CountTrue(Tag{}, hn::And(first_mask(size - i), hn::Lt(load(x + i), splat(pivot))));
  }
  return count;
}

/// For each mask, the lanes that it has set, four bits each. Highway's own Compress does the same,
/// but in version 1.0.3 GCC copies its table to the stack on every call.
constexpr auto selected_lanes = [] {
  std::array<std::uint64_t, std::size_t{1} << lanes> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::size_t lane = lanes; lane-- > 0;) {
      table[mask] = ((mask >> lane) & 1U) != 0 ? (table[mask] << 4) | lane : table[mask];
    }
  }
  return table;
}();

HWY_INLINE Vec compress(Vec values, std::size_t mask) {
  const hn::RebindToUnsigned<Tag> words;
  const auto packed =
      hn::Shr(hn::Set(words, selected_lanes[mask]), hn::ShiftLeft<2>(hn::Iota(words, 0)));
  return hn::TableLookupLanes(
      values, hn::IndicesFromVec(Tag{}, hn::And(packed, hn::Set(words, lanes - 1))));
}

/// Whole vectors are stored, so the parts' padding may end up with copies of coordinates.
void split(ColumnsView points, std::size_t axis, double pivot, Columns& low, Columns& high) {
  const double* keys = points.axis(axis);
  for (std::size_t k = 0; k < points.dim; ++k) {
    const double* from = points.axis(k);
    double* to_low = low.axis(k);
    double* to_high = high.axis(k);
    for (std::size_t i = 0; i < points.size; i += lanes) {
      std::array<std::uint8_t, 8> is_low{};
      hn::StoreMaskBits(Tag{}, hn::Lt(load(keys + i), splat(pivot)), is_low.data());
      const Vec values = load(from + i);
      store(compress(values, is_low[0]), to_low);
      store(compress(values, selected_lanes.size() - 1 - is_low[0]), to_high);
      const std::size_t count = hwy::PopCount(is_low[0]);
      to_low += count;
      to_high += lanes - count;
    }
  }
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cornerstat::detail {

HWY_EXPORT(summarise);
HWY_EXPORT(add_powers);
HWY_EXPORT(count_less);
HWY_EXPORT(split);

AxisSummary summarise_axis(ColumnsView points, std::size_t axis) {
  return HWY_DYNAMIC_DISPATCH(summarise)(points.axis(axis), points.size);
}

std::array<double, 6> sum_powers(std::span<const double> values) {
  return HWY_DYNAMIC_DISPATCH(add_powers)(values);
}

std::size_t count_below(ColumnsView points, std::size_t axis, double pivot) {
  return HWY_DYNAMIC_DISPATCH(count_less)(points.axis(axis), points.size, pivot);
}

std::pair<Columns, Columns> partition(ColumnsView points, std::size_t axis, double pivot,
                                      std::size_t below) {
  std::pair parts{Columns(below, points.dim), Columns(points.size - below, points.dim)};
  HWY_DYNAMIC_DISPATCH(split)(points, axis, pivot, parts.first, parts.second);
  return parts;
}

}  // namespace cornerstat::detail
#endif
