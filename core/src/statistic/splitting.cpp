#include "statistic/splitting.hpp"

#include <algorithm>
#include <cmath>

#include "statistic/partition.hpp"

namespace cornerstat::detail {

Cut find_cut(ColumnsView a, ColumnsView b, std::size_t axis, double mean) {
  const std::size_t total = a.size + b.size;
  const auto cut_at = [&](double pivot) {
    return Cut{pivot, count_below(a, axis, pivot), count_below(b, axis, pivot)};
  };
  const auto smaller_side = [&](const Cut& cut) {
    return std::min(cut.below_a + cut.below_b, total - cut.below_a - cut.below_b);
  };
  if (const Cut cut = cut_at(mean); 4 * smaller_side(cut) >= total) {
    return cut;
  }
  const Buffer<double> buffer(total);
  double* values = buffer.data();
  std::copy_n(b.axis(axis), b.size, std::copy_n(a.axis(axis), a.size, values));
  std::nth_element(values, values + total / 2, values + total);
  const double median = values[total / 2];
  return std::ranges::max(cut_at(median), cut_at(std::nextafter(median, HUGE_VAL)), {},
                          smaller_side);
}

std::pair<Set, Set> split_set(Set set, std::size_t axis, double pivot, std::size_t below) {
  if (below == 0 || below == set.points.size) {
    std::pair<Set, Set> parts;
    (below == 0 ? parts.second : parts.first) = std::move(set);
    return parts;
  }
  auto [low, high] = partition(set.points, axis, pivot, below);
  return {Set(std::move(low)), Set(std::move(high))};
}

}  // namespace cornerstat::detail
