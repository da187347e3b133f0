#pragma once

#include "null/null.hpp"
#include "null/polygon/kernel.hpp"

namespace cornerstat::detail {

/// The means of each cell's kernel K_A under the uniform law on a polygon. The polygon's kernel
/// must outlive this.
class PolygonCells final : public CellMeans {
 public:
  PolygonCells(const PolygonKernel& kernel, Tiling tiling, Work work);

  [[nodiscard]] const std::vector<double>& means() const override { return means_; }

  [[nodiscard]] std::vector<double> point_sums(ColumnsView points,
                                               const std::vector<Surroundings>& around,
                                               Work work) const override;

 private:
  const PolygonKernel& kernel_;
  Tiling tiling_;
  std::vector<double> means_;

  /// Per cell, the part of E K_A(x, Y) that depends only on whether x is below, in or above each
  /// of the cell's strips.
  std::vector<CellMoments> fixed_parts_;
};

}  // namespace cornerstat::detail
