#include "statistic/fading.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "statistic/fading_pairs.hpp"
#include "statistic/fading_sweep.hpp"
#include "statistic/partition.hpp"
#include "statistic/sort.hpp"
#include "statistic/splitting.hpp"

// As for the paper's kernel, the points are sorted along the last axis and split on the others.
// Across a split at m the distance on that axis is |a - m| + |b - m|, so all that a point need
// remember of its splits is one number: the sum of its distances to them. That offset is its first
// coordinate, with a sign for its side, so the distance of a pair is still the sum of |a - b| over
// the coordinates. The splitting is then the same for every scale, and only the leaves take
// exponentials.

namespace cornerstat::detail {
namespace {

using FadingSums = std::array<CompensatedSum, max_scales>;

/// The pairs within a set, or those across `origin` on its first axis.
struct Pairs {
  Set set{};
  bool are_across = false;
  double origin = 0;
};

/// Nanoseconds a point, for sets of 2^k points with each number of axes.
class FadingCosts {
 public:
  FadingCosts(std::size_t n, const Fading& fading, const Timings& timings)
      : levels_(std::bit_width(n) + 1), table_(2 * levels_ * (fading.sides.size() + 1)) {
    double kernel = 0;
    for (std::size_t j = 0; j < fading.size(); ++j) {
      kernel += fading.is_square(j) ? timings.squaring : timings.exponential;
    }
    const double sweep = 1 + timings.fading_sweep * kernel;
    for (std::size_t dim = 1; dim <= fading.sides.size(); ++dim) {
      for (std::size_t k = 0; k < levels_; ++k) {
        const double size = std::ldexp(1.0, static_cast<int>(k));
        const double overhead = (timings.fading_problem + 6 * real(fading.size())) / size;
        const double split = timings.moved_number * real(dim) + overhead;
        const double direct = (kernel + 0.15 * real(dim)) * size / 2 + overhead;
        const auto half = [&](bool across, std::size_t axes) {
          return k == 0 || axes == 0 ? HUGE_VAL : table_[index(across, axes, k - 1)].cost;
        };
        const double across =
            dim <= 2 ? sweep + overhead : 3 * split + half(true, dim) + half(true, dim - 1);
        table_[index(true, dim, k)] = {std::min(across, direct / 2 + split),
                                       across < direct / 2 + split};
        const double within =
            dim == 1 ? across : split + half(false, dim) + table_[index(true, dim, k)].cost;
        table_[index(false, dim, k)] = {std::min(within, direct), within < direct};
      }
    }
  }

  struct Entry {
    double cost = 0;
    bool splits = false;
  };

  [[nodiscard]] Entry of(bool across, std::size_t dim, std::size_t size) const {
    return table_[index(across, dim, std::bit_width(size + size / 2) - 1)];  // The nearest power.
  }

 private:
  [[nodiscard]] std::size_t index(bool across, std::size_t dim, std::size_t k) const {
    return (dim * levels_ + k) * 2 + (across ? 1 : 0);
  }

  std::size_t levels_;
  std::vector<Entry> table_;
};

Set without_first_axis(Set set) {
  set.points = {set.points.axis(1), set.points.stride, set.points.size, set.points.dim - 1};
  return set;
}

/// The points with their distances to a split on the second axis added to their offsets, after a
/// first axis that is negative for those whose two sides differ.
Set passed_over(ColumnsView points, double origin, double pivot) {
  Columns passed(points);
  for (std::size_t i = 0; i < points.size; ++i) {
    const double offset = points.axis(0)[i] - origin;
    const double step = points.axis(1)[i] - pivot;
    const double reach = std::abs(offset) + std::abs(step);
    passed.axis(0)[i] = (offset < 0) == (step < 0) ? 1 : -1;
    passed.axis(1)[i] = offset < 0 ? -reach : reach;
  }
  return Set(std::move(passed));
}

std::array<Pairs, 4> split_pairs(Pairs pairs) {
  const ColumnsView points = pairs.set.points;
  const std::size_t axis = pairs.are_across ? 1 : 0;
  const AxisSummary x = summarise_axis(points, axis);
  if (x.least == x.greatest) {  // The axis adds nothing to any distance.
    return {pairs.are_across
                ? Pairs{without_first_axis(passed_over(points, pairs.origin, x.least)), true}
                : Pairs{without_first_axis(pairs.set)}};
  }
  const Cut cut = find_cut(points, {}, axis, x.sum / real(points.size));
  auto [low, high] = split_set(pairs.set, axis, cut.pivot, cut.below_a);
  if (!pairs.are_across) {
    return {Pairs{std::move(pairs.set), true, cut.pivot}, Pairs{std::move(low)},
            Pairs{std::move(high)}};
  }
  // A point below both the origin and the cut pairs with those above both, and so on.
  Set passed = passed_over(points, pairs.origin, cut.pivot);
  const std::size_t differing = count_below(passed.points, 0, 0);
  auto [one, other] = split_set(std::move(passed), 0, 0, differing);
  return {Pairs{without_first_axis(one), true}, Pairs{without_first_axis(other), true},
          Pairs{low, true, pairs.origin}, Pairs{high, true, pairs.origin}};
}

class FadingRecursion {
 public:
  /// A `leaf` of 0 leaves the splitting to the costs.
  FadingRecursion(std::size_t n, const Fading& fading, std::size_t leaf)
      : fading_(fading), costs_(n, fading, fitted_timings), leaf_(leaf) {}

  [[nodiscard]] bool splits(bool across, ColumnsView points) const {
    return leaf_ > 0 ? points.size > leaf_ : costs_.of(across, points.dim, points.size).splits;
  }

  void add(Pairs pairs, FadingSums& sums, Work work) const {
    const ColumnsView points = pairs.set.points;
    const double own = cost(pairs);
    if (points.size < 2) {
      return;
    }
    if (!splits(pairs.are_across, points)) {
      return add_directly(std::move(pairs), sums, work);
    }
    if (points.dim == (pairs.are_across ? 2 : 1)) {
      return fade_sweep(points, pairs.origin, fading_, sums.data());
    }
    std::array parts = split_pairs(std::move(pairs));
    if (own < shared_cost) {
      std::ranges::for_each(parts, [&](Pairs& part) { add(std::move(part), sums, work); });
      return;
    }
    const double total = cost(parts[0]) + cost(parts[1]) + cost(parts[2]) + cost(parts[3]);
    share_out(parts.size(), sums, work, [&](std::size_t k, FadingSums& partial) {
      const double part = cost(parts[k]);
      const bool reports =
          part >= shared_cost && (parts[k].set.points.dim > 2 || !parts[k].are_across);
      const Work share = work.part(total > 0 ? part / total : 0);
      add(std::move(parts[k]), partial, reports ? share : share.part(0));
      share.advance(reports ? 0 : 1);
    });
  }

 private:
  /// A problem predicted to take less than this many nanoseconds runs on one thread.
  static constexpr double shared_cost = 1e6;

  [[nodiscard]] double cost(const Pairs& pairs) const {
    const ColumnsView points = pairs.set.points;
    return points.size < 2
               ? 0
               : real(points.size) * costs_.of(pairs.are_across, points.dim, points.size).cost;
  }

  /// Adds the tasks' sums in their order, whichever threads ran them.
  template <class Task>
  void share_out(std::size_t count, FadingSums& sums, Work work, Task task) const {
    std::vector<FadingSums> partial(count);
    work.parallel_for(count, [&](std::size_t k) { task(k, partial[k]); });
    for (const FadingSums& part : partial) {
      for (std::size_t j = 0; j < fading_.size(); ++j) {
        sums[j] += part[j];
      }
    }
  }

  void add_directly(Pairs pairs, FadingSums& sums, Work work) const {
    const double total = cost(pairs);
    std::pair<Set, Set> sides{pairs.set, pairs.set};
    if (pairs.are_across) {
      sides = split_set(pairs.set, 0, pairs.origin, count_below(pairs.set.points, 0, pairs.origin));
    }
    const ColumnsView rows = sides.first.points;
    const auto add_rows = [&](std::size_t first, std::size_t count, FadingSums& to) {
      if (pairs.are_across) {
        fade_between(rows.slice(first, count), sides.second.points, fading_, to.data());
      } else {
        const ColumnsView rest = rows.slice(first, rows.size);
        fade_within(rest, std::min(count, rest.size), fading_, to.data());
      }
    };
    if (total < shared_cost || rows.size == 0) {
      return add_rows(0, rows.size, sums);
    }
    const std::size_t step = ceil_div(rows.size, static_cast<std::size_t>(total / shared_cost));
    const std::size_t tasks = ceil_div(rows.size, step);
    share_out(tasks, sums, work, [&](std::size_t task, FadingSums& partial) {
      add_rows(task * step, step, partial);
      work.advance(1 / real(tasks));
    });
  }

  const Fading& fading_;
  FadingCosts costs_;
  std::size_t leaf_;
};

}  // namespace

double uniform_fading_mean(double rate) {
  if (rate > 0.5) {
    return 2 * (rate + std::expm1(-rate)) / rate / rate;
  }
  double mean = 1;  // 2 Σ (-rate)^k / (k + 2)!, as the closed form cancels.
  for (int k = 18; k > 2; --k) {
    mean = 1 - mean * rate / k;
  }
  return mean;
}

std::vector<CompensatedSum> fading_pair_sums(Columns points, const Fading& fading, std::size_t leaf,
                                             Work work) {
  const FadingRecursion recursion(points.size(), fading, leaf);
  if (recursion.splits(false, points.view())) {
    sort_by_last_axis(points, work.part(0));
  }
  for (std::size_t k = 0; k < points.dim(); ++k) {
    std::transform(points.axis(k), points.axis(k) + points.size(), points.axis(k),
                   [side = fading.sides[k]](double x) { return x * side; });
  }
  FadingSums sums{};
  recursion.add({Set(std::move(points))}, sums, work);
  return {sums.begin(), sums.begin() + static_cast<std::ptrdiff_t>(fading.size())};
}

std::vector<CompensatedSum> fading_pair_sums(Columns points, const Fading& fading, Work work) {
  return fading_pair_sums(std::move(points), fading, 0, work);
}

double fading_cost(std::size_t n, const Fading& fading, const Timings& timings) {
  return real(n) * FadingCosts(n, fading, timings).of(false, fading.sides.size(), n).cost;
}

}  // namespace cornerstat::detail
