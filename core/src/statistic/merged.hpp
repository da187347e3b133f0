#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "statistic/partition.hpp"
#include "statistic/splitting.hpp"

namespace cornerstat::detail {

/// Two sets of tagged points that are ordered on all axes but the last, merged along that.
struct MergedView {
  /// In the scales' units: the distance on the other axes to the corner between the sets, which is
  /// negative in the first; and the place on the last axis. The ends on the other axes follow.
  ColumnsView columns;
  const double* last;  ///< The coordinate on the last axis.
  const double* tags;

  [[nodiscard]] std::size_t size() const { return columns.size; }
  [[nodiscard]] const double* offsets() const { return columns.axis(0); }
  [[nodiscard]] const double* places() const { return columns.axis(1); }
  [[nodiscard]] std::size_t side(std::size_t i) const { return std::signbit(offsets()[i]) ? 0 : 1; }
  /// For tags that are positions.
  [[nodiscard]] std::size_t position(std::size_t i) const {
    return static_cast<std::size_t>(static_cast<std::int64_t>(tags[i]));
  }
  /// As in `PowerSums`, and last the coordinate itself.
  template <std::size_t dim>
  [[nodiscard]] std::array<double, dim> ends(std::size_t i) const {
    std::array<double, dim> own{};
    for (std::size_t k = 0; k < dim; ++k) {
      own[k] = k + 1 < dim ? columns.axis(2 + k)[i] : last[i];
    }
    return own;
  }
};

template <std::size_t dim>
struct Merged {
  Columns storage;
  MergedView view;
};

/// Points of the plane that are in order need no merging to be taken as the two sides of a cut.
inline Merged<2> across_cut(ColumnsView points, double cut, const std::vector<double>& sides) {
  Columns all(points.size, 3);
  const auto each = [&](std::size_t from, std::size_t to, auto value_of) {
    std::transform(points.axis(from), points.axis(from) + points.size, all.axis(to), value_of);
  };
  each(0, 0, [cut, side = sides[0]](double x) { return (x - cut) * side; });
  each(1, 1, [side = sides[1]](double z) { return z * side; });
  each(0, 2, [cut](double x) { return std::abs(0.5 + std::copysign(0.5, x - cut) - x); });
  const MergedView view{all.view(), points.axis(1), points.axis(2)};
  return {std::move(all), view};
}

template <std::size_t dim>
Merged<dim> merge_sets(const Problem& problem, const std::vector<double>& given_sides) {
  const std::array sets{problem.a.points, problem.b.points};
  std::array<double, dim> sides{};
  std::array<double, dim> corner{};
  std::array<std::array<double, dim>, 2> is_upper{};
  for (std::size_t k = 0; k < dim; ++k) {
    sides[k] = given_sides[k];
    if (k + 1 < dim) {
      const std::size_t upper = ((problem.a_is_upper >> k) & 1U) != 0 ? 0 : 1;
      is_upper[upper][k] = 1;
      corner[k] = summarise_axis(sets[upper], k).least;
    }
  }
  Columns all(sets[0].size + sets[1].size, dim + 3);
  const auto put = [&](std::size_t to, std::size_t side, std::size_t i) {
    constexpr std::array signs{-1.0, 1.0};
    double offset = 0;
    for (std::size_t k = 0; k + 1 < dim; ++k) {
      const double x = sets[side].axis(k)[i];
      all.axis(2 + k)[to] = std::abs(is_upper[side][k] - x);
      offset += std::abs(x - corner[k]) * sides[k];
    }
    all.axis(0)[to] = offset * signs[side];
    all.axis(1)[to] = (all.axis(dim + 1)[to] = sets[side].axis(dim - 1)[i]) * sides[dim - 1];
    all.axis(dim + 2)[to] = sets[side].axis(dim)[i];
  };
  // Each step waits for the last one's comparison, which is quicker for the bits as integers.
  const auto bits = [&](std::size_t side, std::size_t i) {
    return std::bit_cast<std::int64_t>(sets[side].axis(dim - 1)[i]);
  };
  std::size_t a = 0;
  std::size_t b = 0;
  while (a < sets[0].size && b < sets[1].size) {
    const auto side = static_cast<std::size_t>(bits(1, b) < bits(0, a));
    put(a + b, side, a + side * (b - a));
    a += 1 - side;
    b += side;
  }
  for (; a < sets[0].size; ++a) {
    put(a + b, 0, a);
  }
  for (; b < sets[1].size; ++b) {
    put(a + b, 1, b);
  }
  const MergedView view{all.view(), all.axis(dim + 1), all.axis(dim + 2)};
  return {std::move(all), view};
}

}  // namespace cornerstat::detail
