#pragma once

#include "null/grid/sweep.hpp"
#include "null/null.hpp"

// What a null asks of masses on a grid.

namespace cornerstat::detail {

using PaperGrid = GridSweep<PaperFactor>;

/// The paper's kernel, for places that are clamped into a region and measured across it.
PaperGrid paper_grid(const Masses& masses, const Box& region, bool keeps_table, Work work);

/// Its means at the points, added up.
CompensatedSum grid_point_sum(const PaperGrid& grid, ColumnsView points, Work work);

/// E K_A(Y, Y') for the masses and the pieces, but for the pairs that are both in pieces. The
/// region's sides must be among the lines if there are pieces.
double grid_region_mean(const Masses& masses, const std::vector<Piece>& pieces, const Box& region,
                        Work work);
std::vector<double> grid_cell_means(const Masses& masses, const std::vector<Piece>& pieces,
                                    const Tiling& tiling, Work work);

/// As many points as repay a sweep of the masses.
std::size_t points_per_sweep(const Masses& masses);

class GridFading final : public FadingMeans {
 public:
  GridFading(const Masses& masses, const Fading& fading, Work work);

  [[nodiscard]] std::vector<double> means(Work work) const override { return means_with({}, work); }
  /// With the pairs that have one point in a piece.
  [[nodiscard]] std::vector<double> means_with(const std::vector<Piece>& pieces, Work work) const;
  [[nodiscard]] Columns means_at(ColumnsView points, Work work) const override;
  [[nodiscard]] double cost() const override { return cost_; }
  [[nodiscard]] std::size_t block() const override { return block_; }

 private:
  std::size_t count_;
  std::vector<GridSweep<FadingFactor>> sweeps_;
  std::size_t block_;
  double cost_;
};

}  // namespace cornerstat::detail
