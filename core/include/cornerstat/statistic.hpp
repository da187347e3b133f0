#pragma once

#include <cstddef>

#include "cornerstat/execution.hpp"
#include "cornerstat/points.hpp"
#include "cornerstat/window.hpp"

namespace cornerstat {

struct StatisticOptions {
  Execution execution{};
};

struct StatisticResult {
  std::size_t n{};
  std::size_t dim{};

  /// T: n times the squared distance between the empirical and the uniform distribution
  /// function, averaged over the corners of the window that could serve as the origin.
  double statistic{};

  WindowSummary window{};
};

/// The origin-invariant Cramér–von Mises statistic.
StatisticResult statistic(PointsView points, const Window& window,
                          const StatisticOptions& options = {});

}  // namespace cornerstat
