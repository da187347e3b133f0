#pragma once

#include <optional>
#include <span>

#include "cornerstat/box.hpp"
#include "null/null.hpp"

namespace cornerstat::detail {

/// The contributions to the statistic of some grids and boxes in the unit cube, in the order of
/// `RegionsResult::regions`. With K_A = ∏ (width - |clamped a - clamped b|) for the region A,
///
///     2^d D_A = (1/n) ΣΣ K_A(x_i, x_j) - 2 Σ E K_A(x_i, Y) + n E K_A(Y, Y').
class Contributions {
 public:
  /// The null must outlive this.
  Contributions(const Null& null, const std::vector<Grid>& grids, const std::vector<Box>& boxes,
                Work work);

  [[nodiscard]] const std::vector<Box>& boxes() const { return boxes_; }

  void operator()(ColumnsView points, std::span<double> contributions, Work work) const;

  /// The time that a call takes, in plain statistics.
  [[nodiscard]] double cost() const;

 private:
  /// In the plane a grid is one tiling, and a box is one cell of another.
  struct Layer {
    Tiling tiling;
    std::optional<std::size_t> only_cell;
    std::unique_ptr<CellMeans> means;
  };

  std::vector<Box> boxes_;
  std::vector<RegionMeans> box_means_;  ///< Outside the plane.
  std::vector<Layer> layers_;
};

}  // namespace cornerstat::detail
