#pragma once

#include "cornerstat/marks.hpp"
#include "inference/shared/layout.hpp"
#include "inference/shared/projection.hpp"

namespace cornerstat::detail {

/// All that marks need to know of the points. Kernels are as in `weighted_pair_sums`.
struct MarkLayout : Layout {
  /// A row for each point: each kernel's sum over the others of its group.
  Matrix row_sums{};
  /// A row for each group and kernel: the total of those, and then the `ShuffleWeights`.
  Matrix constants{};

  /// Empty, unless marks are adjusted. Let B be its basis, and A a kernel as in invariants.cpp.
  Projection projection{};
  /// A row for each point: AB by kernel and then column, and last B less its means.
  Matrix applied{};
  /// A row for each group: B′AB, in the same order.
  Matrix forms{};

  [[nodiscard]] std::size_t kernels() const { return fading.size() + 1; }
  [[nodiscard]] const double* constants_of(std::size_t group, std::size_t kernel) const {
    return &constants.values[(group * kernels() + kernel) * constants.columns];
  }
};

inline Matrix large_matrix(std::size_t rows, std::size_t columns) {
  Matrix zeros(0, columns);
  zeros.rows = rows;
  zeros.values = scattered_zeros<double>(rows * columns);
  return zeros;
}

/// Fills in its `row_sums` and `constants`.
void add_sums(MarkLayout& layout, Work work);

}  // namespace cornerstat::detail
