#include "statistic/regional.hpp"

#include <cmath>
#include <numeric>

#include "statistic/evaluate.hpp"

namespace cornerstat::detail {
namespace {

/// One axis's factors of the means of K_A under the uniform law on the cube.
struct UniformStrip {
  UniformStrip(double lower, double upper)
      : width(upper - lower),
        at_lower(width * (lower + upper) / 2),
        at_upper(width * (1 - (lower + upper) / 2)),
        mean(width * (1 - lower - upper + 2 * (lower * (lower + upper) + upper * upper) / 3)) {}

  /// Against a uniform place, for a clamped point this far across the strip.
  [[nodiscard]] double at(double s) const {
    return at_lower * (1 - s) + at_upper * s + width * width * s * (1 - s);
  }
  [[nodiscard]] StripFunction coefficients() const {
    return {at_lower, at_lower, at_upper, width * width, at_upper};
  }

  double width;
  double at_lower;
  double at_upper;
  double mean;
};

/// Rounding may take a contribution that is all but 0 below it.
double contribution_from(double pairs, double singles, double mean, double n, std::size_t dim) {
  return std::max(0.0, std::ldexp(pairs / n - 2 * singles + n * mean, -static_cast<int>(dim)));
}

/// Clamped into the box and rescaled, the points have the ordinary kernel.
double box_contribution(ColumnsView points, const Box& box, Work work) {
  Columns local(points.size, points.dim);
  std::vector<double> products(points.size, 1);
  double volume = 1;
  double mean = 1;
  for (std::size_t k = 0; k < points.dim; ++k) {
    const double lower = box.lower()[k];
    const UniformStrip strip(lower, box.upper()[k]);
    double* s = local.axis(k);
    for (std::size_t i = 0; i < points.size; ++i) {
      s[i] = std::min(1.0, std::max(0.0, (points.axis(k)[i] - lower) / strip.width));
      products[i] *= strip.at(s[i]);
    }
    volume *= strip.width;
    mean *= strip.mean;
  }
  CompensatedSum singles;
  for (const double product : products) {
    singles += product;
  }
  return contribution_from(volume * all_pairs(std::move(local), work).value(), singles.value(),
                           mean, real(points.size), points.dim);
}

std::vector<double> tiling_contributions(const SortedPlane& sorted, const Tiling& tiling,
                                         const std::optional<PolygonCells>& polygon, Work work) {
  const CellSums sums = cell_sums(sorted, tiling, work);
  const std::vector<Surroundings> around = surroundings(sums, tiling);
  std::vector<double> values = cell_pair_sums(sums, around, tiling);
  const ColumnsView points = sorted.along[1].view();
  const std::vector<double> singles =
      polygon ? polygon->point_sums(points, around, work) : std::vector<double>();
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    const auto [p, q] = tiling.strips_of(cell);
    const UniformStrip x(tiling.cuts[0].line(p), tiling.cuts[0].line(p + 1));
    const UniformStrip y(tiling.cuts[1].line(q), tiling.cuts[1].line(q + 1));
    values[cell] = contribution_from(
        values[cell],
        polygon ? singles[cell] : sum_of_product(around[cell], x.coefficients(), y.coefficients()),
        polygon ? polygon->means()[cell] : x.mean * y.mean, real(points.size), 2);
  }
  return values;
}

}  // namespace

std::size_t cell_count(const Grid& grid) {
  return std::accumulate(grid.begin(), grid.end(), std::size_t{1}, std::multiplies());
}

std::vector<std::size_t> cell_index(const Grid& grid, std::size_t cell) {
  std::vector<std::size_t> index(grid.size());
  for (std::size_t k = grid.size(); k-- > 0; cell /= grid[k]) {
    index[k] = cell % grid[k];
  }
  return index;
}

Regional::Regional(std::size_t dim, const std::vector<Grid>& grids, const std::vector<Box>& boxes,
                   const PolygonKernel* polygon, Work work) {
  for (const Grid& grid : grids) {
    for (std::size_t cell = 0; cell < cell_count(grid); ++cell) {
      const auto index = cell_index(grid, cell);
      std::vector<double> lower(dim);
      std::vector<double> upper(dim);
      for (std::size_t k = 0; k < dim; ++k) {
        lower[k] = real(index[k]) / real(grid[k]);
        upper[k] = real(index[k] + 1) / real(grid[k]);
      }
      boxes_.emplace_back(std::move(lower), std::move(upper));
    }
  }
  boxes_.insert(boxes_.end(), boxes.begin(), boxes.end());
  if (dim != 2) {
    return;
  }
  const auto add_layer = [&](const Tiling& tiling, std::optional<std::size_t> only_cell) {
    layers_.push_back({tiling, only_cell, {}});
    if (polygon != nullptr) {
      layers_.back().polygon.emplace(*polygon, tiling, work);
    }
  };
  for (const Grid& grid : grids) {
    add_layer({{Cuts::even(grid[0]), Cuts::even(grid[1])}}, {});
  }
  for (const Box& box : boxes) {
    const auto& lower = box.lower();
    const Tiling tiling{
        {Cuts::around(lower[0], box.upper()[0]), Cuts::around(lower[1], box.upper()[1])}};
    add_layer(tiling,
              tiling.cell(0, tiling.cuts[0].strip_of(lower[0]), tiling.cuts[1].strip_of(lower[1])));
  }
}

double Regional::cost() const {
  return layers_.empty() ? real(boxes_.size()) : 4 * real(layers_.size());
}

void Regional::operator()(ColumnsView points, std::span<double> contributions, Work work) const {
  if (layers_.empty()) {
    for (std::size_t r = 0; r < boxes_.size(); ++r) {
      contributions[r] = box_contribution(points, boxes_[r], work.part(1 / real(boxes_.size())));
    }
    return;
  }
  const SortedPlane sorted(points, work.part(0));
  auto next = contributions.begin();
  for (const auto& [tiling, only_cell, polygon] : layers_) {
    const auto values =
        tiling_contributions(sorted, tiling, polygon, work.part(1 / real(layers_.size())));
    next = only_cell ? std::fill_n(next, 1, values[*only_cell])
                     : std::copy(values.begin(), values.end(), next);
  }
}

}  // namespace cornerstat::detail
