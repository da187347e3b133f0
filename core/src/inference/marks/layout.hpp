#pragma once

#include <vector>

#include "cornerstat/marks.hpp"
#include "cornerstat/matrix.hpp"
#include "geometry/frame.hpp"
#include "statistic/fading.hpp"

namespace cornerstat::detail {

/// All that marks need to know of the points, as plain values that can go to another process.
/// Points are in order of group, and kernels as in `weighted_pair_sums`.
struct MarkLayout {
  Fading fading{};
  std::vector<std::size_t> starts{};  ///< Of the groups of two or more, and the end of the last.
  Matrix places{};                    ///< In the unit cube.
  Matrix row_sums{};                  ///< Of each kernel, over the others of the point's group.
  /// For each group and kernel, the total of those and then the `ShuffleWeights`.
  Matrix constants{};

  [[nodiscard]] std::size_t kernels() const { return fading.size() + 1; }
  [[nodiscard]] std::size_t groups() const { return starts.size() - 1; }
  [[nodiscard]] std::size_t size_of(std::size_t group) const {
    return starts[group + 1] - starts[group];
  }
  [[nodiscard]] const double* constants_of(std::size_t group, std::size_t kernel) const {
    return &constants.values[(group * kernels() + kernel) * constants.columns];
  }
};

/// Also gives each point's position in it. Those that are alone in their group come after its end.
MarkLayout lay_out(PointsView points, const Frame& frame, const MarksOptions& options,
                   std::vector<std::size_t>& positions, Work work);

}  // namespace cornerstat::detail
