#include "statistic/weighted.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "statistic/fading_pairs.hpp"
#include "statistic/fading_sweep.hpp"
#include "statistic/partition.hpp"
#include "statistic/power_sums.hpp"
#include "statistic/sort.hpp"
#include "statistic/splitting.hpp"
#include "support/flush_to_zero.hpp"

// The splitting of recursive.cpp, for points that carry a tag after their coordinates: a weight, or
// their position. A visitor sums the blocks and sweeps that it ends in.

namespace cornerstat::detail {
namespace {

/// Sorted along the last coordinate.
Set sorted_with_tags(ColumnsView coordinates, const double* tags, Work work) {
  const std::size_t n = coordinates.size;
  const std::size_t dim = coordinates.dim;
  Columns tag_first(n, dim + 1);
  for (std::size_t k = 0; k <= dim; ++k) {
    std::copy_n(k == 0 ? tags : coordinates.axis(k - 1), n, tag_first.axis(k));
  }
  sort_by_last_axis(tag_first, work.part(0));
  Columns sorted(n, dim + 1);
  for (std::size_t k = 0; k <= dim; ++k) {
    std::copy_n(tag_first.axis((k + 1) % (dim + 1)), n, sorted.axis(k));
  }
  return Set(std::move(sorted));
}

/// Two sets that are ordered on all axes but the last, merged along that.
template <std::size_t dim>
class Merged {
 public:
  struct Point {
    std::size_t side;              ///< 0 in `a`, and 1 in `b`.
    std::array<double, dim> ends;  ///< As in `PowerSums`, and last the coordinate itself.
    double offset;  ///< The distance on the other axes to the corner between the sets.
    double tag;
  };

  Merged(const Problem& problem, const Fading& fading)
      : sets_{problem.a.points, problem.b.points}, sides_(fading.sides) {
    for (std::size_t k = 0; k + 1 < dim; ++k) {
      upper_[k] = ((problem.a_is_upper >> k) & 1U) != 0 ? 0 : 1;
      corner_[k] = summarise_axis(sets_[upper_[k]], k).least;
    }
  }

  [[nodiscard]] std::size_t size() const { return sets_[0].size + sets_[1].size; }

  /// Backwards is as if the last axis were turned round.
  template <bool backwards, class Visit>
  void each(Visit visit) const {
    const std::array z{sets_[0].axis(dim - 1), sets_[1].axis(dim - 1)};
    std::array<std::size_t, 2> taken{};
    const auto next = [&](std::size_t side) {
      return backwards ? sets_[side].size - 1 - taken[side] : taken[side];
    };
    for (std::size_t done = 0; done < size(); ++done) {
      // The two directions break ties in opposite ways, so that each pair is met once.
      const bool is_b = taken[0] == sets_[0].size || taken[1] == sets_[1].size
                            ? taken[0] == sets_[0].size
                            : (z[1][next(1)] < z[0][next(0)]) != backwards;
      const auto side = static_cast<std::size_t>(is_b);
      const std::size_t i = next(side);
      taken[0] += 1 - side;
      taken[1] += side;
      Point point{side, {}, 0, sets_[side].axis(dim)[i]};
      for (std::size_t k = 0; k + 1 < dim; ++k) {
        const double x = sets_[side].axis(k)[i];
        point.ends[k] = std::abs(real(static_cast<int>(side == upper_[k])) - x);
        point.offset += std::abs(x - corner_[k]) * sides_[k];
      }
      point.ends[dim - 1] = backwards ? 1 - z[side][i] : z[side][i];
      visit(point, z[side][i] * sides_[dim - 1]);
    }
  }

 private:
  std::array<ColumnsView, 2> sets_;
  const std::vector<double>& sides_;
  std::array<std::size_t, dim> upper_{};
  std::array<double, dim> corner_{};
};

/// A point's sum over the other side's earlier ones, which it then joins on its own side.
template <std::size_t power, std::size_t dim>
[[gnu::always_inline]] inline double pass(std::array<PowerSums<power, dim>, 2>& sums,
                                          const typename Merged<dim>::Point& point, double weight) {
  auto ends = point.ends;
  sums[point.side].add(ends, weight);
  ends[dim - 1] = 1 - ends[dim - 1];
  return sums[1 - point.side].against(ends);
}

struct WeightedVisitor {
  static constexpr std::size_t most_axes = 6;
  /// Pairs a point, past which a sweep is quicker than a block.
  static double sweep_from(std::size_t dim) { return 6 + real(std::size_t{1} << dim) / 2; }

  void block(Block pairs, KernelSums& sums) const {
    add_weighted_blocks({&pairs, 1}, fading, sums.data());
  }

  template <std::size_t dim>
  void sweep(const Merged<dim>& merged, KernelSums& sums) const {
    Columns plane(merged.size(), 3);
    std::array<PowerSums<1, dim>, 2> earlier{};
    double total = 0;
    std::size_t i = 0;
    merged.template each<false>([&](const auto& point, double z) {
      total += point.tag * pass(earlier, point, point.tag);
      plane.axis(0)[i] = std::copysign(point.offset, real(static_cast<int>(point.side)) - 0.5);
      plane.axis(1)[i] = z;
      plane.axis(2)[i++] = point.tag;
    });
    sums[0] += total;
    fade_sweep(plane.view().planar(), 0, fading, &sums[1], plane.axis(2));
  }

  const Fading& fading;
};

struct RowVisitor {
  static constexpr std::size_t most_axes = 4;
  static double sweep_from(std::size_t dim) { return 30 + real(std::size_t{1} << (2 * dim)); }

  [[nodiscard]] std::size_t width() const { return fading.size() + 3; }
  [[nodiscard]] double* row(double tag) const {
    return rows + static_cast<std::size_t>(tag) * width();
  }

  void block(Block pairs, KernelSums& /*sums*/) const {
    std::array sums{Columns(pairs.a.size, width()), Columns(pairs.b.size, width())};
    for (std::size_t c = 0; c < 2 * width(); ++c) {
      std::fill_n(sums[c % 2].axis(c / 2), sums[c % 2].size(), 0.0);
    }
    add_block_rows(pairs, fading, sums[0], sums[pairs.b.size > 0 ? 1 : 0]);
    for (std::size_t side = 0; side < 2; ++side) {
      for (std::size_t i = 0; i < sums[side].size(); ++i) {
        double* own = row((side == 0 ? pairs.a : pairs.b).axis(pairs.a.dim - 1)[i]);
        for (std::size_t c = 0; c < width(); ++c) {
          own[c] += sums[side].axis(c)[i];
        }
      }
    }
  }

  template <std::size_t dim>
  void sweep(const Merged<dim>& merged, KernelSums& /*sums*/) const {
    one_way<false>(merged);
    one_way<true>(merged);
  }

  template <bool backwards, std::size_t dim>
  void one_way(const Merged<dim>& merged) const {
    [[maybe_unused]] const FlushToZero flushing{};
    std::array<PowerSums<1, dim>, 2> firsts{};
    std::array<PowerSums<2, dim>, 2> seconds{};
    std::array<PowerSums<3, dim>, 2> thirds{};
    std::array<std::array<double, 2 * max_scales>, 2> carried{};
    std::array<bool, 2 * max_scales> is_square{};
    for (std::size_t j = 0; j < fading.size(); ++j) {
      is_square[j] = fading.is_square(j);
    }
    double before = 0;
    merged.template each<backwards>([&](const auto& point, double z) {
      double* own = row(point.tag);
      own[0] += pass(firsts, point, 1);
      own[1] += pass(seconds, point, 1);
      own[2] += pass(thirds, point, 1);
      const double gap = std::abs(z - std::exchange(before, z));
      double weight = 0;
      double loss = 0;  // The decay less 1, as in `fade_sweep`.
      for (std::size_t j = 0; j < fading.size(); ++j) {
        weight = is_square[j] ? weight * weight : std::exp(-point.offset / fading.scales[j]);
        loss = is_square[j] ? loss * (2 + loss) : std::expm1(-gap / fading.scales[j]);
        carried[point.side][j] = carried[point.side][j] * (1 + loss) + weight;
        own[3 + j] += weight * (carried[1 - point.side][j] *= 1 + loss);
      }
    });
  }

  const Fading& fading;
  double* rows;
};

/// Whether it is quicker to visit all of so many pairs a point, when so many axes have no order
/// yet.
template <class Visitor>
bool is_direct(double pairs, std::size_t dim, std::size_t unordered) {
  constexpr std::array<double, 7> growth{1, 1, 3, 10, 35, 120, 400};
  return dim > Visitor::most_axes || pairs <= Visitor::sweep_from(dim) * growth[unordered];
}

template <class Visitor>
class Traversal {
 public:
  explicit Traversal(Visitor visitor) : visitor_(visitor), dim_(visitor.fading.sides.size()) {}

  void visit(Problem problem, bool by_blocks, KernelSums& sums, Work work) const {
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
      return visitor_.block({problem.a.points, problem.b.points}, sums);
    }
    if (!by_blocks && !is_within && problem.axis + 1 >= dim_) {
      return sweep<1>(problem, sums);
    }
    Children children = by_blocks ? halves(problem) : split(std::move(problem));
    if (is_within) {
      std::swap(children[0], children[2]);
    }
    if (a + b < (by_blocks ? 1024 : 4096 / dim_)) {
      for (Problem& child : children) {
        visit(std::move(child), by_blocks, sums, work);
      }
      return;
    }
    // Two at a time, which share no point. Their sums are added in order.
    std::vector<KernelSums> parts(4);
    for (const std::size_t first : {0, 2}) {
      work.parallel_for(children[first + 1].empty() ? 1 : 2, [&](std::size_t k) {
        visit(std::move(children[first + k]), by_blocks, parts[first + k], work);
      });
    }
    for (std::size_t j = 0; j < 4 * sums.size(); ++j) {
      sums[j % sums.size()] += parts[j / sums.size()][j % sums.size()];
    }
    work.advance(0);
  }

 private:
  static constexpr std::size_t most_pairs = 1 << 17;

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

  template <std::size_t dim>
  void sweep(const Problem& problem, KernelSums& sums) const {
    if constexpr (dim <= Visitor::most_axes) {
      dim == dim_ ? visitor_.sweep(Merged<dim>(problem, visitor_.fading), sums)
                  : sweep<dim + 1>(problem, sums);
    }
  }

  Visitor visitor_;
  std::size_t dim_;
};

}  // namespace

KernelSums weighted_pair_sums(ColumnsView points, std::span<const std::size_t> ends,
                              const Fading& fading, Work work) {
  const Traversal traversal(WeightedVisitor{fading});
  KernelSums sums{};
  std::vector<Block> blocks;
  std::size_t first = 0;
  for (const std::size_t end : ends) {
    ColumnsView run = points.slice(first, end - first);
    first = end;
    if (run.size <= 128) {  // Sorting and splitting so few would cost more than it saves.
      blocks.push_back({run});
    } else {
      const double* weights = run.axis(--run.dim);
      traversal.visit({sorted_with_tags(run, weights, work)}, false, sums, work);
    }
  }
  add_weighted_blocks(blocks, fading, sums.data());
  return sums;
}

double weighted_pair_cost(std::size_t n, const Fading& fading) {
  const double dim = real(fading.sides.size());
  const double direct = (2 + 0.2 * dim) * real(n) / 2;
  const double by_splitting = 300 * std::pow(5, std::max(0.0, dim - 2));
  return real(n) * (20 + std::min(direct, by_splitting));
}

void add_row_sums(ColumnsView points, const Fading& fading, double* rows, Work work) {
  std::vector<double> positions(points.size);
  std::iota(positions.begin(), positions.end(), 0.0);
  KernelSums unused{};
  Traversal(RowVisitor{fading, rows})
      .visit({sorted_with_tags(points, positions.data(), work)}, false, unused, work);
}

}  // namespace cornerstat::detail
