#pragma once

#include <vector>

#include "statistic/fading.hpp"
#include "support/picker.hpp"

namespace cornerstat::detail {

/// One axis's factor of some kernels, against masses that are spread evenly over its cells. In a
/// cell the mean of the factor is a combination of three numbers: the mean at the lower line, the
/// cell's own mass, and the mean at the upper line. Arrays have the kernel changing fastest.
class GridAxis {
 public:
  /// The paper's, for places that are clamped between two of the lines and measured across them.
  GridAxis(const std::vector<double>& lines, double lower, double upper);
  GridAxis(const std::vector<double>& lines, const Fading& fading, std::size_t axis);

  [[nodiscard]] std::size_t cells() const { return lines_.size() - 1; }
  [[nodiscard]] std::size_t cell_of(double x) const { return picker_(x); }
  [[nodiscard]] double width(std::size_t cell) const { return lines_[cell + 1] - lines_[cell]; }

  /// The weights of the three at x in that cell; or their integrals from its lower line to x.
  void weights_at(std::size_t cell, double x, bool integrates, double* weights) const;

  /// Takes the sums over the masses on one side of a line, at that line, across the next cell in
  /// either direction. Each array has `size` numbers, and `passed` starts out as 0.
  void cross(std::size_t cell, const double* near, const double* masses, double* far,
             double* passed, std::size_t size) const {
    const double* loss = &losses_[cell * count_];
    const double* gain = &gains_[cell * count_];
    for (std::size_t i = 0; !is_square_.empty() && i < size; i += count_) {
      for (std::size_t j = 0; j < count_; ++j) {
        far[i + j] = near[i + j] + (loss[j] * near[i + j] + gain[j] * masses[i + j]);
      }
    }
    for (std::size_t i = 0; is_square_.empty() && i < size; ++i) {
      far[i] = near[i] + (*loss * passed[i] + *gain * masses[i]);
      passed[i] += masses[i];
    }
  }

  /// The means over a cell of the weight of either line, and of that of its own mass.
  [[nodiscard]] const double* line_means(std::size_t cell) const { return &sides_[cell * count_]; }
  [[nodiscard]] const double* own_means(std::size_t cell) const { return &owns_[cell * count_]; }

  /// From `size` masses for each cell to the three numbers for each, where neighbours share their
  /// line; or to the means over each cell.
  void expand(const double* masses, std::size_t size, double* expanded) const;
  void average(const double* expanded, std::size_t size, double* means) const;

  /// The largest rate of a fading factor.
  [[nodiscard]] double fastest() const { return rates_.empty() ? 0 : rates_.back(); }

 private:
  std::vector<double> lines_;
  Picker picker_;
  std::size_t count_;
  std::vector<double> rates_;
  std::vector<char> is_square_;  ///< Empty for the paper's kernel.
  std::vector<double> losses_, gains_, sides_, owns_, norms_, bulges_;
};

}  // namespace cornerstat::detail
