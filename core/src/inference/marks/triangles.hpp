#pragma once

#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "geometry/columns.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// The matrix A of invariants.cpp.
struct CentredKernel {
  ColumnsView points;
  std::vector<double> sides;
  double rate;                 ///< 1/σ, or 0 for the paper's kernel.
  double mean;                 ///< λ
  std::vector<double> shifts;  ///< u

  [[nodiscard]] double operator()(std::size_t i, std::size_t j) const {
    double distance = 0;
    double product = 1;
    for (std::size_t k = 0; k < points.dim; ++k) {
      const double gap = std::abs(points.axis(k)[i] - points.axis(k)[j]);
      distance += gap * sides[k];
      product *= 1 - gap;
    }
    const double reach = distance * rate;
    const double kernel = rate == 0 ? product : (reach < 700 ? std::exp(-reach) : 0);
    return (i == j ? mean : kernel) - shifts[i] - shifts[j];
  }
};

/// Unbiased estimates of tr A³ = Σ_i Σ_jk a_ij a_jk a_ki, in a time that hardly depends on n. The
/// draws are fixed.
class TriangleSampler {
 public:
  /// For points in the order of a `Layout`. Each `stream` has other draws.
  TriangleSampler(ColumnsView points, std::vector<double> sides, std::size_t stream);

  /// From `draws` points i, taken by `chances` like their rows' weight and by d²: tr A³, and on the
  /// way d'Ad, and ΣΣ a⁴ off the diagonal.
  [[nodiscard]] std::array<double, 3> estimate(const CentredKernel& a, std::vector<double> chances,
                                               std::size_t draws, Work work) const;

 private:
  struct Cell {
    double priority;
    std::size_t first;
    std::size_t count;
    std::size_t node;  ///< Whose bounds hold it.
  };

  void bound(std::size_t node, std::size_t first, std::size_t count);
  /// All the points, in cells that are finer near this one.
  void divide_around(std::size_t point, double rate, std::vector<Cell>& cells) const;

  ColumnsView points_;
  std::vector<double> sides_;
  std::size_t stream_;
  std::vector<float> bounds_;  ///< By node, axis and end. Node k is made of 2k and 2k + 1.
};

}  // namespace cornerstat::detail
