#pragma once

#include <array>
#include <span>
#include <utility>

#include "geometry/columns.hpp"

namespace cornerstat::detail {

struct AxisSummary {
  double least = 0;
  double greatest = 0;
  double sum = 0;
};

/// For at least one point.
AxisSummary summarise_axis(ColumnsView points, std::size_t axis);

/// The sums of the powers 2, 3, 4, 6 and 8, and of the fourth powers of the negative values. One
/// more vector may be read.
std::array<double, 6> sum_powers(std::span<const double> values);

std::size_t count_below(ColumnsView points, std::size_t axis, double pivot);

/// The `below` points that are less than the pivot on the axis, and the others, each in order.
std::pair<Columns, Columns> partition(ColumnsView points, std::size_t axis, double pivot,
                                      std::size_t below);

}  // namespace cornerstat::detail
