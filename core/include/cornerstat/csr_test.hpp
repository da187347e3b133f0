#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cornerstat/replicates.hpp"
#include "cornerstat/statistic.hpp"
#include "cornerstat/warning.hpp"

namespace cornerstat {

enum class Alternative {
  greater,    ///< Less even than random: trends, patches, large clusters.
  less,       ///< More even than random.
  two_sided,  ///< Twice the smaller tail.
};

struct TestOptions {
  /// Uneven density, which the statistic is built to find, makes it large.
  Alternative alternative = Alternative::greater;

  /// With B + 1 = 10,000 the levels 0.05, 0.01 and 0.001 are attained exactly.
  std::uint64_t replicates = 9999;

  /// At most `max_seed`. If absent one is drawn, and the result reports it.
  std::optional<std::uint64_t> seed{};

  Execution execution{};
};

struct TestResult : StatisticResult {
  Alternative alternative{};
  double p_value{};
  double log10_p_value{};
  double p_upper{};
  double p_lower{};

  TailCounts counts{};
  std::uint64_t seed{};

  /// The simulation error of `p_value`.
  double standard_error{};

  std::vector<Warning> warnings{};
};

/// Tests complete spatial randomness: that the points are independent and uniform in the window.
TestResult csr_test(PointsView points, const Window& window, const TestOptions& options = {});

}  // namespace cornerstat
