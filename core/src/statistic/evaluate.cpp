#include "statistic/evaluate.hpp"

#include <cmath>
#include <limits>

#include "statistic/direct.hpp"
#include "statistic/plane.hpp"
#include "statistic/recursive.hpp"
#include "statistic/sort.hpp"

namespace cornerstat::detail {

namespace {

/// T = 1/(12n) + Σ (x_(i) - (i + ½)/n)² on a line. Nothing cancels, so a tiny T keeps its digits.
Centred by_ranks(Columns points, Work work) {
  sort_by_last_axis(points, work);
  const double n = real(points.size());
  const double* x = points.axis(0);
  CompensatedSum total =
      sum_by_blocks(points.size(), work, [&](std::size_t first, std::size_t count) {
        return squared_rank_gaps(x + first, count, real(first) + 0.5, n);
      });
  total += 1 / (12 * n);
  return {.value = total.value(), .excess = total.value() - 1.0 / 6};
}

}  // namespace

CompensatedSum pair_sum(Columns points, Kernel kernel, Algorithm algorithm, Work work) {
  const CostModel& costs = CostModel::of(points.dim());
  if (costs.choose(algorithm, points.size(), kernel) == Algorithm::direct) {
    return direct_pair_sum(points.view(), kernel, work);
  }
  if (points.dim() == 1 && kernel == Kernel::symmetric) {
    sort_by_last_axis(points, work);
    return sorted_line_pairs(points.axis(0), points.size());
  }
  if (points.dim() == 2 && kernel == Kernel::symmetric) {
    return plane_pair_sum(std::move(points), work);
  }
  return recursive_pair_sum(std::move(points), kernel, costs, work);
}

CompensatedSum threaded_point_sum(ColumnsView points, Kernel kernel, Work work) {
  return sum_by_blocks(points.size, work, [&](std::size_t first, std::size_t count) {
    return point_sum(points.slice(first, count), kernel);
  });
}

Formula::Formula(std::size_t n, std::size_t dim, CompensatedSum kernel_mean)
    : n_(real(n)), scale_(std::ldexp(1.0, -static_cast<int>(dim))), kernel_mean_(kernel_mean) {}

Centred Formula::operator()(CompensatedSum pairs, CompensatedSum points) const {
  CompensatedSum value = pairs / (n_ / 2);
  value += points * -2;
  value += kernel_mean_ * n_;
  CompensatedSum excess = value;
  excess += kernel_mean_;
  value += 1;
  return {.value = value.value() * scale_, .excess = excess.value() * scale_};
}

double Formula::tie_tolerance() const {
  constexpr double roundings = 64;
  return roundings * std::numeric_limits<double>::epsilon() * (n_ + 1) * kernel_mean_.value() *
         scale_;
}

Centred cube_statistic(Columns points, Algorithm algorithm, Work work) {
  const std::size_t n = points.size();
  if (points.dim() == 1 && CostModel::of(1).choose(algorithm, n) == Algorithm::recursive) {
    return by_ranks(std::move(points), work);
  }
  const Formula formula(n, points.dim());
  const CompensatedSum singles = threaded_point_sum(points.view(), Kernel::symmetric, work);
  return formula(pair_sum(std::move(points), Kernel::symmetric, algorithm, work), singles);
}

CompensatedSum uncentred_statistic(Columns points, Kernel kernel, Algorithm algorithm, Work work) {
  const double n = real(points.size());
  CompensatedSum total = pairs_on_diagonal(points.view(), kernel) / n;
  total += threaded_point_sum(points.view(), kernel, work) * -2;
  total += pair_sum(std::move(points), kernel, algorithm, work) / (n / 2);
  return total;
}

CompensatedSum all_pairs(Columns points, Work work) {
  const double n = real(points.size());
  return pair_sum(std::move(points), Kernel::symmetric, Algorithm::automatic, work) * 2 += n;
}

// The sum over corners with the sign of their parity factorises like the plain sum, with the
// difference of the two ends' factors on each axis. That kernel's own mean is 0.
double even_corner_gap(Columns points, Algorithm algorithm, Work work) {
  const auto dim = static_cast<int>(points.dim());
  return dim == 1
             ? 0
             : std::ldexp(
                   uncentred_statistic(std::move(points), Kernel::parity, algorithm, work).value(),
                   -dim);
}

}  // namespace cornerstat::detail
