#include "null/grid/means.hpp"

#include <algorithm>
#include <cmath>

namespace cornerstat::detail {
namespace {

/// Outside a region all that counts is the side, so the cells there are merged.
Masses merged_around(const Masses& masses, const Box& region, Work work) {
  Lines lines = masses.lines;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    std::ranges::for_each(lines[k], [&](double& line) {
      line = std::clamp(line, region.lower()[k], region.upper()[k]);
    });
  }
  lines = in_unit_cube(std::move(lines));
  return lines == masses.lines ? masses : stored_masses(lines, masses.regridded(lines, work));
}

}  // namespace

PaperGrid paper_grid(const Masses& masses, const Box& region, bool keeps_table, Work work) {
  Masses merged = merged_around(masses, region, work);
  std::vector<PaperFactor> factors;
  for (std::size_t k = 0; k < merged.dim(); ++k) {
    factors.emplace_back(merged.lines[k], region.lower()[k], region.upper()[k]);
  }
  return {std::move(merged), std::move(factors), keeps_table, work};
}

CompensatedSum grid_point_sum(const PaperGrid& grid, ColumnsView points, Work work) {
  const auto sum = [&](std::size_t first, std::size_t count) {
    CompensatedSum total;
    std::ranges::for_each(grid.means_at(points.slice(first, count), work),
                          [&total](double mean) { total += mean; });
    return total;
  };
  return grid.has_table() ? sum_by_blocks(points.size, work, sum) : sum(0, points.size);
}

double grid_region_mean(const Masses& masses, const std::vector<Piece>& pieces, const Box& region,
                        Work work) {
  const PaperGrid grid = paper_grid(masses, region, false, work);
  return volume_between(region.lower(), region.upper()) *
         (grid.mean(work) + 2 * grid.integral(pieces, work));
}

std::vector<double> grid_cell_means(const Masses& masses, const std::vector<Piece>& pieces,
                                    const Tiling& tiling, Work work) {
  std::vector<double> means(tiling.size());
  work.parallel_for(tiling.size(), [&](std::size_t cell) {
    const auto [p, q] = tiling.strips_of(cell);
    const auto& [x, y] = tiling.cuts;
    means[cell] = grid_region_mean(
        masses, pieces, Box({x.line(p), y.line(q)}, {x.line(p + 1), y.line(q + 1)}), work);
  });
  return means;
}

std::size_t points_per_sweep(const Masses& masses) {
  return std::clamp<std::size_t>(masses.layer_size() * masses.layers() / 2, 2048, 1 << 19);
}

GridFading::GridFading(const Masses& masses, const Fading& fading, Work work)
    : count_(fading.size()) {
  const double cells = real(masses.layer_size() * masses.layers());
  // Larger tables are slower than sweeping afresh.
  const bool keeps_tables = std::ldexp(cells * real(count_), static_cast<int>(masses.dim())) < 4e6;
  for (std::size_t first = 0; first < count_; first += FadingFactor::count) {
    std::vector<FadingFactor> factors;
    for (std::size_t k = 0; k < masses.dim(); ++k) {
      std::array<double, FadingFactor::count> rates{};
      double rate = 0;
      for (std::size_t j = 0; j < FadingFactor::count; ++j) {
        rates[j] = rate = first + j < count_ ? fading.rate(first + j, k) : 2 * rate;
      }
      factors.emplace_back(masses.lines[k], rates);
    }
    sweeps_.emplace_back(masses, std::move(factors), keeps_tables, work);
  }
  block_ = keeps_tables ? FadingMeans::block() : points_per_sweep(masses);
  cost_ = real(sweeps_.size()) *
          (10 * std::pow(3.0, real(masses.dim())) + (keeps_tables ? 0 : 15 * cells / real(block_)));
}

std::vector<double> GridFading::means_with(const std::vector<Piece>& pieces, Work work) const {
  std::vector<double> found(sweeps_.size() * FadingFactor::count);
  work.parallel_for(sweeps_.size(), [&](std::size_t s) {
    const Four mean = sweeps_[s].mean(work) + 2 * sweeps_[s].integral(pieces, work);
    for (std::size_t j = 0; j < FadingFactor::count; ++j) {
      found[s * FadingFactor::count + j] = mean[j];
    }
  });
  found.resize(count_);
  return found;
}

Columns GridFading::means_at(ColumnsView points, Work work) const {
  Columns found(points.size, count_);
  work.parallel_for(sweeps_.size(), [&](std::size_t s) {
    const std::vector<Four> means = sweeps_[s].means_at(points, work);
    for (std::size_t j = 0, scale = s * FadingFactor::count;
         j < FadingFactor::count && scale < count_; ++j, ++scale) {
      std::ranges::transform(means, found.axis(scale), [j](const Four& own) { return own[j]; });
    }
  });
  return found;
}

}  // namespace cornerstat::detail
