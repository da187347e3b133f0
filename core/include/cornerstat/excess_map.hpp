#pragma once

#include <cstddef>
#include <vector>

#include "cornerstat/execution.hpp"
#include "cornerstat/points.hpp"
#include "cornerstat/window.hpp"

namespace cornerstat {

struct ExcessMapOptions {
  /// The axes that the points are projected on, from 0. By default the first two.
  std::vector<std::size_t> axes{};

  /// Pixels along each axis. The map is smooth, so few are needed.
  std::size_t resolution = 64;

  Execution execution{};
};

struct Extreme {
  std::vector<double> at{};  ///< A pixel's centre.
  double value{};
};

struct ExcessMap {
  WindowSummary window{};
  std::vector<std::size_t> axes{};
  std::vector<std::vector<double>> centres{};  ///< Of the pixels along each of those axes.

  /// Exact at each centre, with the last axis changing fastest. A polygon's cover its bounds.
  std::vector<double> values{};

  /// The root mean square of the values for random points in a box.
  double noise{};

  /// Among the pixels whose centres are in the window, if any are.
  Extreme highest{};
  Extreme lowest{};
};

/// w(x) = (1/n) Σ h(x, X_i), with h the statistic's centred kernel: positive where points are too
/// many, and negative where they are too few. Its mean is 0 over the window, and T/n over the
/// points. It is smoothed as widely as the window itself, and is a description, not a test.
ExcessMap excess_map(PointsView points, const Window& window, const ExcessMapOptions& options = {});

}  // namespace cornerstat
