#include "inference/regions/contributions.hpp"

#include <cmath>
#include <numeric>

#include "statistic/evaluate.hpp"

namespace cornerstat::detail {
namespace {

/// Rounding may take a contribution that is all but 0 below it.
double contribution_from(double pairs, double singles, double mean, double n, std::size_t dim) {
  return std::max(0.0, std::ldexp(pairs / n - 2 * singles + n * mean, -static_cast<int>(dim)));
}

/// Clamped into the box and rescaled, the points have the ordinary kernel.
double box_contribution(ColumnsView points, const Box& box, const RegionMeans& null, Work work) {
  Columns local(points.size, points.dim);
  for (std::size_t k = 0; k < points.dim; ++k) {
    const double lower = box.lower()[k];
    const double width = box.upper()[k] - lower;
    std::transform(points.axis(k), points.axis(k) + points.size, local.axis(k),
                   [=](double x) { return std::min(1.0, std::max(0.0, (x - lower) / width)); });
  }
  const double singles = null.point_sum(points, local.view());
  return contribution_from(
      volume_between(box.lower(), box.upper()) * all_pairs(std::move(local), work).value(), singles,
      null.mean, real(points.size), points.dim);
}

std::vector<double> tiling_contributions(const SortedPlane& sorted, const Tiling& tiling,
                                         const CellMeans& null, Work work) {
  const CellSums sums = cell_sums(sorted, tiling, work);
  const std::vector<Surroundings> around = surroundings(sums, tiling);
  std::vector<double> values = cell_pair_sums(sums, around, tiling);
  const ColumnsView points = sorted.along[1].view();
  const std::vector<double> singles = null.point_sums(points, around, work);
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    values[cell] =
        contribution_from(values[cell], singles[cell], null.means()[cell], real(points.size), 2);
  }
  return values;
}

}  // namespace

Contributions::Contributions(const Null& null, const std::vector<Grid>& grids,
                             const std::vector<Box>& boxes, Work work) {
  const std::size_t dim = null.dim();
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
    std::ranges::transform(boxes_, std::back_inserter(box_means_),
                           [&](const Box& box) { return null.region_means(box); });
    return;
  }
  const auto add_layer = [&](const Tiling& tiling, std::optional<std::size_t> only_cell) {
    layers_.push_back({tiling, only_cell, null.cell_means(tiling, work)});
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

double Contributions::cost() const {
  return layers_.empty() ? real(boxes_.size()) : 4 * real(layers_.size());
}

void Contributions::operator()(ColumnsView points, std::span<double> contributions,
                               Work work) const {
  if (layers_.empty()) {
    for (std::size_t r = 0; r < boxes_.size(); ++r) {
      contributions[r] =
          box_contribution(points, boxes_[r], box_means_[r], work.part(1 / real(boxes_.size())));
    }
    return;
  }
  const SortedPlane sorted(points, work.part(0));
  auto next = contributions.begin();
  for (const auto& [tiling, only_cell, means] : layers_) {
    const auto values =
        tiling_contributions(sorted, tiling, *means, work.part(1 / real(layers_.size())));
    next = only_cell ? std::fill_n(next, 1, values[*only_cell])
                     : std::copy(values.begin(), values.end(), next);
  }
}

}  // namespace cornerstat::detail
