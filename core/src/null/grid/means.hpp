#pragma once

#include "null/grid/axis.hpp"
#include "null/grid/masses.hpp"
#include "null/null.hpp"

namespace cornerstat::detail {

/// The means of some product kernels against masses on a grid of the unit cube, exactly. Running
/// sums give every line its mean, so all the cells and any number of places take linear time.
class GridMeans final : public FadingMeans {
 public:
  /// Of the paper's kernel, for places that are clamped into a region and measured across it.
  /// `is_asked_often` keeps a table, of 2^d numbers a cell.
  GridMeans(const Masses& masses, const Box& region, bool is_asked_often, Work work);
  GridMeans(Masses masses, const Fading& fading, Work work);

  [[nodiscard]] std::vector<double> means(Work work) const override;
  [[nodiscard]] Columns means_at(ColumnsView points, Work work) const override;
  [[nodiscard]] double cost() const override;
  [[nodiscard]] std::size_t block() const override;

  /// With a table, of the first kernel.
  [[nodiscard]] double mean_at(std::span<const double> place) const;

  /// The integrals of the means over pieces of the cells.
  [[nodiscard]] std::vector<double> integrals(const std::vector<Piece>& pieces, Work work) const;

 private:
  /// For each axis a cell, and its weights.
  struct Stencil {
    std::size_t* cells;
    double* weights;
  };
  using Rows = std::array<const double*, 3>;

  void keep_table(Work work);
  /// Calls visit(layer, its masses, rows): the sums over the layers so far at its near line, its
  /// own, and those at its far line. Along the other axes they are expanded, or else averaged.
  template <class Visit>
  void sweep(bool rises, bool averages, Work work, Visit visit) const;
  template <class Place>
  void fill(Stencil stencil, Place place, bool integrates) const;
  void combine(std::size_t axis, Rows rows, Stencil stencil, double* values) const;
  [[nodiscard]] Rows table_rows(Stencil stencil) const;
  /// `integrates` does so along the first axis, from the lower line of each point's cell.
  [[nodiscard]] Columns values_at(ColumnsView points, bool integrates, Work work) const;

  Masses masses_;
  std::size_t count_;
  std::vector<GridAxis> axes_;
  std::vector<std::size_t> strides_;  ///< Of the table. The last is its size.
  std::vector<double> table_;
};

/// E K_A(Y, Y') for the masses and the pieces, but for the pairs that are both in pieces. The
/// region's sides must be among the lines if there are pieces.
double grid_region_mean(const Masses& masses, const std::vector<Piece>& pieces, const Box& region,
                        Work work);
std::vector<double> grid_cell_means(const Masses& masses, const std::vector<Piece>& pieces,
                                    const Tiling& tiling, Work work);

}  // namespace cornerstat::detail
