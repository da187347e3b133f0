#include "statistic/weighted.hpp"

#include <algorithm>
#include <cmath>

#include "statistic/fading_pairs.hpp"
#include "statistic/fading_sweep.hpp"
#include "statistic/power_sums.hpp"
#include "statistic/traversal.hpp"
#include "support/flush_to_zero.hpp"

namespace cornerstat::detail {
namespace {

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
  using Sums = KernelSums;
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
  using Sums = std::array<double, 0>;
  static constexpr std::size_t most_axes = 4;
  static double sweep_from(std::size_t dim) { return 30 + real(std::size_t{1} << (2 * dim)); }

  [[nodiscard]] std::size_t width() const { return fading.size() + 3; }
  [[nodiscard]] double* row(double tag) const {
    return rows + static_cast<std::size_t>(tag) * width();
  }

  void block(Block pairs, Sums& /*sums*/) const {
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
  void sweep(const Merged<dim>& merged, Sums& /*sums*/) const {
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
  void sweep(const Merged<dim>& merged, Sums& /*sums*/) const {
    std::array<PowerSums<1, dim>, 2> earlier{};
    const auto visit = [&](const auto& point, double /*z*/) {
      const auto i = static_cast<std::size_t>(point.tag);
      rows[i] += pass(earlier, point, values[i]);
    };
    merged.template each<false>(visit);
    earlier = {};
    merged.template each<true>(visit);
  }

  const Fading& fading;
  const double* values;
  double* rows;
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

std::vector<double> paper_products(ColumnsView points, std::span<const double> values, Work work) {
  std::vector<double> rows(points.size);
  const Fading none{std::vector(points.dim, 1.0), {}};
  PaperVisitor::Sums unused{};
  Traversal(PaperVisitor{none, values.data(), rows.data()})
      .visit({sorted_with_positions(points, work)}, false, unused, work);
  return rows;
}

void add_row_sums(ColumnsView points, const Fading& fading, double* rows, Work work) {
  RowVisitor::Sums unused{};
  Traversal(RowVisitor{fading, rows})
      .visit({sorted_with_positions(points, work)}, false, unused, work);
}

}  // namespace cornerstat::detail
