#include "statistic/cost_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "statistic/sweep.hpp"
#include "support/lazy.hpp"

namespace cornerstat::detail {
namespace {

/// The size of two equal sets that have as many pairs per point.
std::size_t balanced_size(std::size_t a, std::size_t b) {
  return static_cast<std::size_t>(2 * real(a) * real(b) / real(std::max<std::size_t>(a + b, 1)));
}

}  // namespace

const CostModel& CostModel::of(std::size_t dim) {
  return once_for(dim, [](std::size_t d) { return CostModel(d); });
}

const CostModel& CostModel::as_released(std::size_t dim) {
  return once_for(dim, [](std::size_t d) { return CostModel(d, released_timings); });
}

CostModel::CostModel(std::size_t dim, const Timings& timings)
    : dim_(dim), timings_(timings), pair_(timings.lane_operation * real(3 * dim + 1)) {
  if (dim == 1 || dim > max_recursive_dim) {
    return;
  }
  const double block = real(sweep_block(dim));
  const double sums = std::ldexp(1.0, static_cast<int>(dim));
  const double sweep = pair_ * block * 0.6 + 0.2 * sums + (60 + 6 * sums) / block;
  const double sweep_overhead = timings.sweep + 10 * sums;
  const double partition = timings.moved_number * real(dim + 1);

  // Fills a table with the cheaper option at each size, and returns where splitting starts to win.
  const auto fill = [](Table& table, auto directly, auto by_splitting) {
    std::size_t least = ~std::size_t{0};
    for (std::size_t step = 0; step < table.size(); ++step) {
      const double size = std::exp2(real(step) / steps_per_octave);
      table[step] = directly(size);
      if (step >= steps_per_octave && by_splitting(size, step - steps_per_octave) < table[step]) {
        table[step] = by_splitting(size, step - steps_per_octave);
        least = std::min(least, static_cast<std::size_t>(size));
      }
    }
    return least;
  };
  between_.resize(dim);
  least_between_.resize(dim);
  for (std::size_t axis = dim; axis-- > 1;) {
    // A split leaves each point in one problem on this axis and one on the next, of half the size.
    least_between_[axis] = fill(
        between_[axis],
        [&](double size) { return pair_ * (size + 6) / 2 + timings.leaf / (2 * size); },
        [&](double size, std::size_t half) {
          return axis + 1 == dim ? sweep + sweep_overhead / (2 * size)
                                 : partition + timings.split / (2 * size) + between_[axis][half] +
                                       between_[axis + 1][half];
        });
  }
  least_within_ = fill(
      within_, [&](double size) { return direct(static_cast<std::size_t>(size)) / size; },
      [&](double size, std::size_t half) {
        return partition + timings.split / (2 * size) + within_[half] + between_[1][half];
      });
}

CostModel CostModel::eager(std::size_t dim) {
  CostModel model(dim);
  model.least_within_ = 3;
  std::ranges::fill(model.least_between_, 2);
  return model;
}

double CostModel::look_up(const Table& table, std::size_t size) {
  const double step = std::log2(real(std::max<std::size_t>(size, 1))) * steps_per_octave;
  return table[std::min(table.size() - 1, static_cast<std::size_t>(std::lround(step)))];
}

double CostModel::direct(std::size_t n) const {
  return pair_ * real(n) * (real(n) + 40) / 2 + timings_.leaf;
}

double CostModel::sort(std::size_t n) const { return 300 + real(n) * timings_.sorted_point; }

double CostModel::within(std::size_t n) const {
  return splits_within(n) ? real(n) * look_up(within_, n) : direct(n);
}

double CostModel::between(std::size_t a, std::size_t b, std::size_t axis) const {
  return real(a + b) * look_up(between_[axis], balanced_size(a, b));
}

bool CostModel::splits_between(std::size_t a, std::size_t b, std::size_t axis) const {
  return balanced_size(a, b) >= least_between_[axis];
}

double CostModel::recursive(std::size_t n, Kernel kernel) const {
  if (dim_ == 1) {
    return 100 + timings_.line_point * real(n);
  }
  return dim_ == 2 && kernel == Kernel::symmetric ? 400 + timings_.plane_point * real(n)
                                                  : sort(n) + within(n);
}

double CostModel::best(std::size_t n) const {
  return choose(Algorithm::automatic, n) == Algorithm::direct ? direct(n)
                                                              : recursive(n, Kernel::symmetric);
}

Algorithm CostModel::choose(Algorithm asked, std::size_t n, Kernel kernel) const {
  if (asked == Algorithm::recursive && dim_ > max_recursive_dim) {
    throw InputError(
        fmt::format("the recursive algorithm stops at dimension {}, and these points have {}; use "
                    "the direct one",
                    max_recursive_dim, dim_));
  }
  if (asked != Algorithm::automatic) {
    return asked;
  }
  // Near the crossover the direct sum keeps threads busier, so the recursion must win clearly.
  const double margin = dim_ <= 2 ? 1 : 0.85;
  return recursive(n, kernel) < margin * direct(n) ? Algorithm::recursive : Algorithm::direct;
}

}  // namespace cornerstat::detail
