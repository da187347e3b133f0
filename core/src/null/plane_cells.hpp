#pragma once

#include "null/null.hpp"

namespace cornerstat::detail {

/// The means of each cell's kernel K_A under any null in the plane, from those of the whole kernel.
/// The null must outlive this.
class PlaneCells final : public CellMeans {
 public:
  PlaneCells(const Null& null, Tiling tiling, std::vector<double> means);

  [[nodiscard]] const std::vector<double>& means() const override { return means_; }

  [[nodiscard]] std::vector<double> point_sums(ColumnsView points,
                                               const std::vector<Surroundings>& around,
                                               Work work) const override;

 private:
  const Null& null_;
  Tiling tiling_;
  std::vector<double> means_;

  /// Per cell, the part of E K_A(x, Y) that depends only on whether x is below, in or above each
  /// of the cell's strips.
  std::vector<CellMoments> fixed_parts_;
};

}  // namespace cornerstat::detail
