#pragma once

#include "cornerstat/marks.hpp"
#include "inference/shared/layout.hpp"

namespace cornerstat::detail {

/// All that marks need to know of the points. Kernels are as in `weighted_pair_sums`.
struct MarkLayout : Layout {
  /// A row for each point: each kernel's sum over the others of its group.
  Matrix row_sums{};
  /// A row for each group and kernel: the total of those, and then the `ShuffleWeights`.
  Matrix constants{};

  [[nodiscard]] std::size_t kernels() const { return fading.size() + 1; }
  [[nodiscard]] const double* constants_of(std::size_t group, std::size_t kernel) const {
    return &constants.values[(group * kernels() + kernel) * constants.columns];
  }
};

MarkLayout with_sums(Layout points, Work work);

}  // namespace cornerstat::detail
