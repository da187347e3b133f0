#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "statistic/fading.hpp"
#include "statistic/merged.hpp"
#include "statistic/sort.hpp"
#include "statistic/splitting.hpp"

// The splitting of recursive.cpp, for points that carry a tag after their coordinates: a weight, or
// their position. A visitor sums the blocks and sweeps that it ends in.

namespace cornerstat::detail {

/// Points with their tags, along the last coordinate.
inline Set sorted_with_tags(Columns points, Work work) {
  sort_along(points, points.dim() - 2, work.part(0));
  return Set(std::move(points));
}

inline Set sorted_with_positions(ColumnsView coordinates, Work work) {
  Columns points(coordinates.size, coordinates.dim + 1);
  for (std::size_t k = 0; k < coordinates.dim; ++k) {
    std::copy_n(coordinates.axis(k), coordinates.size, points.axis(k));
  }
  std::iota(points.axis(coordinates.dim), points.axis(coordinates.dim) + points.size(), 0.0);
  return sorted_with_tags(std::move(points), work);
}

/// Whether it is quicker to visit all of so many pairs a point, when so many axes have no order
/// yet.
template <class Visitor>
bool is_direct(double pairs, std::size_t dim, std::size_t unordered) {
  constexpr std::array<double, 7> growth{1, 1, 3, 10, 35, 120, 400};
  return dim > Visitor::most_axes || pairs <= Visitor::sweep_from(dim) * growth[unordered];
}

/// A visitor adds a `block` of pairs, or a `sweep` of two merged sets, to its `Sums`. No two calls
/// that run at once share a point, so it may also write to what belongs to their tags.
template <class Visitor>
class Traversal {
 public:
  using Sums = typename Visitor::Sums;

  explicit Traversal(Visitor visitor) : visitor_(visitor), dim_(visitor.fading.sides.size()) {}

  /// The parts of a small problem have no `work`, as they are done in turn and report nothing.
  void visit(Problem problem, bool by_blocks, Sums& sums, std::optional<Work> work) const {
    const std::size_t a = problem.a.points.size;
    const std::size_t b = problem.b.points.size;
    const bool is_within = problem.axis == 0;
    if (problem.empty()) {
      return;
    }
    by_blocks = by_blocks || (is_within ? is_direct<Visitor>(real(a) / 6, dim_, dim_ - 1)
                                        : is_direct<Visitor>(real(a * b) / real(a + b), dim_,
                                                             dim_ - problem.axis));
    if (by_blocks && a * (is_within ? a : b) <= most_pairs) {
      visitor_.block({problem.a.points, problem.b.points}, sums);
      return report(work);
    }
    if (!by_blocks && !is_within && problem.axis + 1 >= dim_) {
      sweep<1>(problem, sums);
      return report(work);
    }
    Children children = by_blocks                ? halves(problem)
                        : is_within && dim_ == 2 ? split_plane(std::move(problem), sums)
                                                 : split(std::move(problem));
    if (is_within) {  // The pairs across come first, so that each half can be freed as it is split.
      std::swap(children[1], children[3]);
    }
    if (!work || a + b < (by_blocks ? 1024 : 4096 / dim_)) {
      for (Problem& child : children) {
        visit(std::move(child), by_blocks, sums, std::nullopt);
      }
      return report(work);
    }
    std::array<double, 4> costs{};
    std::ranges::transform(children, costs.begin(),
                           [&](const Problem& child) { return cost(child, by_blocks); });
    const double total = std::reduce(costs.begin(), costs.end());
    // Two at a time, which share no point. Their sums are added in order.
    std::vector<Sums> parts(4);
    for (const std::size_t first : {0, 2}) {
      work.value().parallel_for(children[first + 1].empty() ? 1 : 2, [&](std::size_t k) {
        visit(std::move(children[first + k]), by_blocks, parts[first + k],
              work.value().part(costs[first + k] / total));
      });
    }
    for (const Sums& part : parts) {
      for (std::size_t j = 0; j < sums.size(); ++j) {
        sums[j] += part[j];
      }
    }
  }

 private:
  static constexpr std::size_t most_pairs = 1 << 17;

  static void report(std::optional<Work> work) {
    if (work) {
      work->advance();
    }
  }

  /// Roughly, in pairs: it is only for reporting progress.
  [[nodiscard]] double cost(const Problem& problem, bool by_blocks) const {
    const double a = real(problem.a.points.size);
    const double b = real(problem.b.points.size);
    const double pairs = problem.axis == 0 ? a * a / 2 : a * b;
    double swept = (a + b) * Visitor::sweep_from(std::min(dim_, Visitor::most_axes));
    for (std::size_t k = 1; problem.axis + k < dim_; ++k) {
      swept *= std::log2(2 + a + b) / real(k);
    }
    return 1e-9 + (by_blocks || dim_ > Visitor::most_axes ? pairs : std::min(pairs, swept));
  }

  /// In the order of `split`, but not by any axis.
  static Children halves(const Problem& problem) {
    const auto half = [](Set set, bool second) {
      const std::size_t middle = set.points.size / 2;
      set.points = second ? set.points.slice(middle, set.points.size) : set.points.slice(0, middle);
      return set;
    };
    const Set low = half(problem.a, false);
    const Set high = half(problem.a, true);
    if (problem.axis == 0) {
      return {Problem{low, high, 1}, Problem{low}, Problem{high}};
    }
    return {Problem{low, half(problem.b, true), 1}, Problem{high, half(problem.b, false), 1},
            Problem{low, half(problem.b, false), 1}, Problem{high, half(problem.b, true), 1}};
  }

  /// As `split`, but it sweeps the pairs across while their points are still in one order.
  Children split_plane(Problem problem, Sums& sums) const {
    const ColumnsView points = problem.a.points;
    const AxisSummary x = summarise_axis(points, 0);
    if (x.least == x.greatest) {
      return split(std::move(problem));
    }
    const Cut cut = find_cut(points, {}, 0, x.sum / real(points.size));
    visitor_.sweep(across_cut(points, cut.pivot, visitor_.fading.sides), sums);
    auto [low, high] = split_set(std::move(problem.a), 0, cut.pivot, cut.below_a);
    return {Problem{}, Problem{std::move(low)}, Problem{std::move(high)}};
  }

  template <std::size_t dim>
  void sweep(const Problem& problem, Sums& sums) const {
    if constexpr (dim <= Visitor::most_axes) {
      dim == dim_ ? visitor_.sweep(merge_sets<dim>(problem, visitor_.fading.sides), sums)
                  : sweep<dim + 1>(problem, sums);
    }
  }

  Visitor visitor_;
  std::size_t dim_;
};

}  // namespace cornerstat::detail
