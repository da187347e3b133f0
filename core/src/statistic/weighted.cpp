#include "statistic/weighted.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "statistic/fading_pairs.hpp"
#include "statistic/fading_sweep.hpp"
#include "statistic/power_sums.hpp"
#include "statistic/row_sweep.hpp"
#include "statistic/traversal.hpp"

namespace cornerstat::detail {
namespace {

/// A point's sum over the other side's earlier ones, which it then joins on its own side. Backwards
/// is as if the last axis were turned round.
template <std::size_t dim>
[[gnu::always_inline]] inline double pass(std::array<PowerSums<1, dim>, 2>& sums, MergedView merged,
                                          std::size_t i, double weight, bool backwards = false) {
  auto ends = merged.ends<dim>(i);
  const double z = ends[dim - 1];
  const std::size_t side = merged.side(i);
  ends[dim - 1] = backwards ? 1 - z : z;
  sums[side].add(ends, weight);
  ends[dim - 1] = backwards ? z : 1 - z;
  return sums[1 - side].against(ends);
}

struct WeightedVisitor {
  using Sums = KernelSums;
  static constexpr std::size_t most_axes = 6;
  /// Pairs a point, past which a sweep is quicker than a block.
  static double sweep_from(std::size_t dim) { return 6 + real(std::size_t{1} << dim) / 2; }

  void block(Block pairs, KernelSums& sums) const {
    add_weighted_blocks({&pairs, 1}, fading, sums.data());
  }

  template <std::size_t dim>
  void sweep(const Merged<dim>& given, KernelSums& sums) const {
    const MergedView merged = given.view;
    std::array<PowerSums<1, dim>, 2> earlier{};
    double total = 0;
    for (std::size_t i = 0; i < merged.size(); ++i) {
      total += merged.tags[i] * pass(earlier, merged, i, merged.tags[i]);
    }
    sums[0] += total;
    fade_sweep(merged.columns.planar(), 0, fading, &sums[1], merged.tags);
  }

  const Fading& fading;
};

struct RowVisitor {
  using Sums = std::array<CompensatedSum, 1>;  ///< Of the cubes, over each pair once.
  static constexpr std::size_t most_axes = most_row_axes;
  static double sweep_from(std::size_t dim) { return 6 + real(std::size_t{1} << (2 * dim)) / 10; }

  void block(Block pairs, Sums& sums) const { sums[0] += add_block_rows(pairs, fading, rows); }

  template <std::size_t dim>
  void sweep(const Merged<dim>& merged, Sums& sums) const {
    sums[0] += sweep_rows(merged.view, fading, rows);
  }

  const Fading& fading;
  double* rows;
};

struct PaperVisitor {
  using Sums = std::array<double, 0>;
  static constexpr std::size_t most_axes = 4;
  static double sweep_from(std::size_t dim) { return 2 + real(std::size_t{1} << dim); }

  void block(Block pairs, Sums& /*sums*/) const {
    const std::size_t dim = fading.sides.size();
    const ColumnsView others = pairs.b.size > 0 ? pairs.b : pairs.a;
    for (std::size_t i = 0; i < pairs.a.size; ++i) {
      const auto a = static_cast<std::size_t>(pairs.a.axis(dim)[i]);
      for (std::size_t j = 0; j < (pairs.b.size > 0 ? others.size : i); ++j) {
        double kernel = 1;
        for (std::size_t k = 0; k < dim; ++k) {
          kernel *= 1 - std::abs(pairs.a.axis(k)[i] - others.axis(k)[j]);
        }
        const auto b = static_cast<std::size_t>(others.axis(dim)[j]);
        rows[a] += kernel * values[b];
        rows[b] += kernel * values[a];
      }
    }
  }

  template <std::size_t dim>
  void sweep(const Merged<dim>& given, Sums& /*sums*/) const {
    const MergedView merged = given.view;
    for (const bool backwards : {false, true}) {
      std::array<PowerSums<1, dim>, 2> earlier{};
      for (std::size_t step = 0; step < merged.size(); ++step) {
        const std::size_t i = backwards ? merged.size() - 1 - step : step;
        rows[merged.position(i)] += pass(earlier, merged, i, values[merged.position(i)], backwards);
      }
    }
  }

  const Fading& fading;
  const double* values;
  double* rows;
};

}  // namespace

KernelSums weighted_pair_sums(Columns given, std::span<const std::size_t> ends,
                              const Fading& fading, Work work) {
  const ColumnsView points = given.view();
  const Traversal traversal(WeightedVisitor{fading});
  KernelSums sums{};
  std::vector<Block> blocks;
  std::size_t first = 0;
  std::size_t in_blocks = 0;
  for (const std::size_t end : ends) {
    const ColumnsView run = points.slice(first, end - first);
    first = end;
    if (run.size <= 128) {  // Sorting and splitting so few would cost more than it saves.
      blocks.push_back({run});
      in_blocks += run.size;
    } else {
      Set sorted =
          sorted_with_tags(ends.size() == 1 ? std::exchange(given, {}) : Columns(run), work);
      traversal.visit({std::move(sorted)}, false, sums,
                      work.part(real(run.size) / real(points.size)));
    }
  }
  add_weighted_blocks(blocks, fading, sums.data());
  work.advance(real(in_blocks) / real(std::max<std::size_t>(1, points.size)));
  return sums;
}

std::vector<double> paper_products(ColumnsView points, std::span<const double> values, Work work) {
  std::vector<double> rows(points.size);
  const Fading none{std::vector(points.dim, 1.0), {}};
  PaperVisitor::Sums unused{};
  Traversal(PaperVisitor{none, values.data(), rows.data()})
      .visit({sorted_with_positions(points, work)}, false, unused, work);
  return rows;
}

double add_row_sums(ColumnsView points, const Fading& fading, double* rows, Work work) {
  RowVisitor::Sums cubes{};
  Traversal(RowVisitor{fading, rows})
      .visit({sorted_with_positions(points, work)}, false, cubes, work);
  return 2 * cubes[0].value();
}

}  // namespace cornerstat::detail
