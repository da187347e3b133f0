#pragma once

#include <span>
#include <vector>

#include "cornerstat/weighted_chi_square.hpp"
#include "geometry/columns.hpp"
#include "law/axis_modes.hpp"

namespace cornerstat::detail {

/// The leading eigenfunctions φ of the uncentred kernel, with their eigenvalues μ and means m. Over
/// all of them T = Σ μ (Σ_i φ(x_i) - m)² / n, so they serve as scores with no roots to find.
class ProductBasis {
 public:
  struct Function {
    std::vector<std::size_t> modes;  ///< On each axis.
    double eigenvalue = 0;
    double mean = 0;
  };

  /// As many as `most` allows, treating all axes alike.
  ProductBasis(std::size_t dim, std::size_t most);

  [[nodiscard]] std::size_t dim() const { return functions_[0].modes.size(); }
  [[nodiscard]] std::size_t size() const { return functions_.size(); }
  [[nodiscard]] const Function& operator[](std::size_t j) const { return functions_[j]; }

  /// The one-axis modes that they use, from 0 up.
  [[nodiscard]] const std::vector<AxisMode>& modes() const { return modes_; }

  /// What all the others add to the null limit law.
  [[nodiscard]] const ChiSquareRemainder& rest() const { return rest_; }

  /// Their typical eigenvalue: chi-squares of this weight have their variance and skewness.
  [[nodiscard]] double rest_weight() const { return rest_weight_; }

  /// Adds √μ (φ(x) - m) over the points to `sums`.
  void add_scores(ColumnsView points, std::span<double> sums) const;

 private:
  std::vector<Function> functions_;
  std::vector<AxisMode> modes_;
  ChiSquareRemainder rest_;
  double rest_weight_;
};

}  // namespace cornerstat::detail
