#pragma once

#include <cstddef>

#include "cornerstat/execution.hpp"
#include "cornerstat/points.hpp"
#include "cornerstat/window.hpp"

namespace cornerstat {

/// How the sum over pairs is done. Both are exact, and differ by rounding alone.
enum class Algorithm {
  automatic,  ///< The one predicted to be faster, from n and d alone. Results never report this.
  direct,     ///< Every pair: O(n² d).
  recursive,  ///< Divide and conquer: O(n log n) for d ≤ 2, O(n log^(d-1) n) up to d = 10.
};

struct StatisticOptions {
  Algorithm algorithm = Algorithm::automatic;
  Execution execution{};
};

struct StatisticResult {
  std::size_t n{};
  std::size_t dim{};

  /// T: n times the squared distance between the empirical and the uniform distribution
  /// function, averaged over the corners of the window that could serve as the origin.
  double statistic{};

  WindowSummary window{};
  Algorithm algorithm{};
};

/// The origin-invariant Cramér–von Mises statistic.
StatisticResult statistic(PointsView points, const Window& window,
                          const StatisticOptions& options = {});

}  // namespace cornerstat
