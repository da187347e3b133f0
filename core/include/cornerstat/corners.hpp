#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "cornerstat/statistic.hpp"

namespace cornerstat {

/// A corner of the window: bit k is set where the corner is at the high end of axis k.
using Corner = std::uint64_t;

/// `corner_statistics` lists all 2^d corners up to this dimension.
inline constexpr std::size_t max_dim_for_all_corners = 16;

struct CornersResult : StatisticResult {
  /// The statistic with each corner as the origin, indexed by `Corner`. Their mean is `statistic`.
  /// Empty past `max_dim_for_all_corners`; `corner_statistic` gives any one of them.
  std::vector<double> corners{};

  /// The mean over corners with an even number of high ends (Chiu and Liu's statistic).
  double even_corners{};
  double odd_corners{};
};

/// For boxes, not polygons.
CornersResult corner_statistics(PointsView points, const Window& window,
                                const StatisticOptions& options = {});

/// The Cramér–von Mises statistic with one given corner as the origin.
double corner_statistic(PointsView points, const Window& window, Corner corner,
                        const StatisticOptions& options = {});

}  // namespace cornerstat
