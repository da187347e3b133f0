#pragma once

#include <span>

#include "cornerstat/matrix.hpp"
#include "law/product_basis.hpp"

namespace cornerstat::detail {

/// Enough that one shifted chi-square can stand for the others.
inline std::size_t noncentral_scores(std::size_t dim) {
  return std::min<std::size_t>(140, 40 * dim);
}

/// How a law of points differs from the uniform one, as the statistic sees it.
struct Departure {
  std::vector<double> shifts;  ///< E φ - m for each function of the basis.
  Matrix covariance;           ///< Of those functions.
  double squared_norm = 0;     ///< Σ μ shift² over the whole, infinite basis.
  double extra_trace = 0;      ///< Σ μ Var φ over the same, less its uniform value.
};

/// The limit of T when its scores are normal, with those shifts multiplied by √n.
class NoncentralLimit {
 public:
  NoncentralLimit(const ProductBasis& basis, const Departure& departure);

  [[nodiscard]] WeightedChiSquare at(double n) const;

  /// Of the upper-tail test, whose critical value is the null limit's.
  [[nodiscard]] double power(double n, double level) const;

 private:
  std::size_t dim_;
  std::vector<ChiSquareTerm> terms_;  ///< For n = 1.
  double constant_;
};

/// Masses along one axis, each spread evenly over a cell about its node.
struct AxisRule {
  std::vector<double> nodes;
  std::vector<double> widths;

  static AxisRule even(std::size_t cells);

  /// Replaces the masses, which lie `step` apart, by the integrals of the kernel against them.
  void apply_kernel(double* masses, std::size_t step) const;
};

}  // namespace cornerstat::detail
