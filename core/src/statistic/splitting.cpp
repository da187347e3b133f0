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

namespace {

Children split_within(Set set) {
  const ColumnsView points = set.points;
  const AxisSummary x = summarise_axis(points, 0);
  std::pair<Set, Set> halves;
  if (x.least == x.greatest) {
    // Equal coordinates are in order whichever way they are divided.
    halves = {set, set};
    halves.first.points = points.slice(0, points.size / 2);
    halves.second.points = points.slice(points.size / 2, points.size);
  } else {
    const Cut cut = find_cut(points, {}, 0, x.sum / real(points.size));
    halves = split_set(std::move(set), 0, cut.pivot, cut.below_a);
  }
  const auto& [low, high] = halves;
  return {Problem{.a = low, .b = high, .axis = 1}, Problem{.a = low}, Problem{.a = high}};
}

Children split_between(Problem problem) {
  const std::size_t axis = problem.axis;
  const std::uint32_t if_lower = problem.a_is_upper;
  const std::uint32_t if_upper = if_lower | (1U << axis);
  const AxisSummary a = summarise_axis(problem.a.points, axis);
  const AxisSummary b = summarise_axis(problem.b.points, axis);
  if (a.greatest <= b.least || b.greatest <= a.least) {
    return {Problem{problem.a, problem.b, axis + 1, a.greatest <= b.least ? if_lower : if_upper}};
  }
  const double mean = (a.sum + b.sum) / real(problem.a.points.size + problem.b.points.size);
  const Cut cut = find_cut(problem.a.points, problem.b.points, axis, mean);
  const auto [a_low, a_high] = split_set(std::move(problem.a), axis, cut.pivot, cut.below_a);
  const auto [b_low, b_high] = split_set(std::move(problem.b), axis, cut.pivot, cut.below_b);
  return {Problem{a_low, b_high, axis + 1, if_lower}, Problem{a_high, b_low, axis + 1, if_upper},
          Problem{a_low, b_low, axis, if_lower}, Problem{a_high, b_high, axis, if_lower}};
}

}  // namespace

Children split(Problem problem) {
  return problem.axis == 0 ? split_within(std::move(problem.a)) : split_between(std::move(problem));
}

}  // namespace cornerstat::detail
