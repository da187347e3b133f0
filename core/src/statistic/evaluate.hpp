#pragma once

#include "cornerstat/statistic.hpp"
#include "geometry/columns.hpp"
#include "statistic/kernel.hpp"
#include "support/centred.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// T from the sums of the symmetric kernel K over pairs i < j and of its mean G over points:
///
///     2^d T = 1 + (2/n) Σ K - 2 Σ G + n E K,      2^d E T = 1 - E K.
class Formula {
 public:
  /// In the cube, where E K = (2/3)^d.
  Formula(std::size_t n, std::size_t dim) : Formula(n, dim, ratio_power(2, 3, dim)) {}
  Formula(std::size_t n, std::size_t dim, CompensatedSum kernel_mean);

  [[nodiscard]] Centred operator()(CompensatedSum pairs, CompensatedSum points) const;

  /// Two values closer than this may differ by rounding alone, and count as a tie.
  [[nodiscard]] double tie_tolerance() const;

 private:
  double n_;
  double scale_;
  CompensatedSum kernel_mean_;
};

/// The kernel's sum over the pairs i < j. On a line, only the symmetric kernel has a fast one.
CompensatedSum pair_sum(Columns points, Kernel kernel, Algorithm algorithm, Work work);

/// The sum over the points of its mean against a uniform point of the cube.
CompensatedSum threaded_point_sum(ColumnsView points, Kernel kernel, Work work);

/// T against the uniform law on the cube.
Centred cube_statistic(Columns points, Algorithm algorithm, Work work);

/// (1/n) ΣΣ K(x_i, x_j) - 2 Σ G(x_i) for any kernel: its statistic but for the constant term. For d
/// ≥ 2.
CompensatedSum uncentred_statistic(Columns points, Kernel kernel, Algorithm algorithm, Work work);

/// The sum of the symmetric kernel over all ordered pairs, i = j included.
CompensatedSum all_pairs(Columns points, Work work);

/// The mean over the even corners less T, in the unit cube.
double even_corner_gap(Columns points, Algorithm algorithm, Work work);

}  // namespace cornerstat::detail
