#pragma once

#include <vector>

#include "cornerstat/matrix.hpp"

namespace cornerstat::detail {

/// Kernels at neighbouring scales overlap, so a pattern of one size shows at them all. This finds
/// the mix of kernels that explains a profile over scales: the w ≥ 0 that minimises w′Gw - 2w′r,
/// for the kernels' inner products G and the profile r. A kernel of no length gets no weight.
class Unmixer {
 public:
  explicit Unmixer(const Matrix& inner_products);

  [[nodiscard]] std::vector<double> operator()(const std::vector<double>& profile) const;

 private:
  std::vector<double> units_;  ///< 1/√G on the diagonal.
  std::vector<double> form_;   ///< G in those units.
};

}  // namespace cornerstat::detail
