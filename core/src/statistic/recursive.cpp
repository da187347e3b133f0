#include "statistic/recursive.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "statistic/sort.hpp"
#include "statistic/splitting.hpp"
#include "statistic/sweep.hpp"

// The points are sorted along the last axis once, and every split keeps that order. Splitting on an
// axis gives pairs on the same side, which still need that axis, and pairs across the split, whose
// order on it is known. When only the last axis is left, a sweep finishes in linear time.
namespace cornerstat::detail {
namespace {

/// A problem predicted to take less than this many nanoseconds runs on one thread, in one piece.
constexpr double min_shared_cost = 2e5;

class Recursion {
 public:
  Recursion(Kernel kernel, const CostModel& costs) : kernel_(kernel), costs_(costs) {}

  /// Shares out threads and progress. The sums are added in the order of `solve_alone`.
  [[nodiscard]] CompensatedSum solve(Problem problem, Work work) const {
    if (cost(problem) < min_shared_cost || is_leaf(problem)) {
      const CompensatedSum sum = solve_alone(std::move(problem), work);
      work.advance();
      return sum;
    }
    Children children = split(std::move(problem));
    std::array<double, 4> costs{};
    std::ranges::transform(children, costs.begin(), [this](const Problem& p) { return cost(p); });
    const double total_cost = costs[0] + costs[1] + costs[2] + costs[3];
    std::array<CompensatedSum, 4> sums;
    work.parallel_for(children.size(), [&](std::size_t k) {
      sums[k] = solve(std::move(children[k]), work.part(costs[k] / total_cost));
    });
    return total_of(sums);
  }

 private:
  [[nodiscard]] double cost(const Problem& p) const {
    if (p.empty()) {
      return 0;
    }
    return p.axis == 0 ? costs_.within(p.a.points.size)
                       : costs_.between(p.a.points.size, p.b.points.size, p.axis);
  }

  [[nodiscard]] bool is_small(const Problem& p) const {
    return p.axis == 0 ? !costs_.splits_within(p.a.points.size)
                       : !costs_.splits_between(p.a.points.size, p.b.points.size, p.axis);
  }

  [[nodiscard]] bool is_leaf(const Problem& p) const {
    return is_small(p) || p.axis + 1 == p.a.points.dim;
  }

  [[nodiscard]] CompensatedSum solve_alone(Problem problem, Work work) const {
    if (problem.empty()) {
      return {};
    }
    const ColumnsView a = problem.a.points;
    const ColumnsView b = problem.b.points;
    if (is_small(problem)) {
      if (problem.axis == 0) {
        return pairs_within(a, kernel_);
      }
      return a.size >= b.size ? pairs_between(a, b, kernel_) : pairs_between(b, a, kernel_);
    }
    if (is_leaf(problem)) {
      return sweep_between(a, b, problem.a_is_upper, kernel_, work);
    }
    CompensatedSum total;
    for (Problem& child : split(std::move(problem))) {
      total += solve_alone(std::move(child), work);
    }
    return total;
  }

  Kernel kernel_;
  const CostModel& costs_;
};

}  // namespace

CompensatedSum recursive_pair_sum(Columns points, Kernel kernel, const CostModel& costs,
                                  Work work) {
  if (points.dim() < 2) {  // It would never split, and take quadratic time unnoticed.
    throw std::logic_error("the recursion needs two axes");
  }
  const double sorting = 1 / (1 + costs.within(points.size()) / costs.sort(points.size()));
  sort_by_last_axis(points, work.part(sorting));
  return Recursion(kernel, costs).solve({.a = Set(std::move(points))}, work.part(1 - sorting));
}

}  // namespace cornerstat::detail
