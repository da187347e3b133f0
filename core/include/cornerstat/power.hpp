#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cornerstat/compare.hpp"
#include "cornerstat/method.hpp"
#include "cornerstat/replicates.hpp"
#include "cornerstat/simulate.hpp"

namespace cornerstat {

struct PowerOptions {
  std::vector<TestKind> tests{TestKind::cvm};
  std::vector<std::size_t> sizes{};  ///< The numbers of points to try.
  double level = 0.05;

  /// `asymptotic` takes the noncentral limit law: instant, but only for `TestKind::cvm` against
  /// independent points in a box. `automatic` simulates.
  Method method = Method::automatic;

  /// Also search for the n at which each test has this power, up to `max_n`: by default 5,000 if
  /// simulating, and otherwise 10^9.
  std::optional<double> target{};
  std::optional<std::size_t> max_n{};

  /// Patterns of the process at each n: 1,000 give a standard error of at most 0.016.
  std::uint64_t patterns = 1000;

  /// Null patterns at each n, which all those tests share.
  std::uint64_t replicates = default_replicates;
  std::optional<std::uint64_t> seed{};

  RivalOptions rivals{};
  Execution execution{};
};

struct Power {
  TestKind test{};
  std::size_t n{};
  double power{};
  double standard_error{};  ///< From the patterns and the shared calibration; 0 if not simulated.
};

struct SampleSize {
  TestKind test{};

  /// The least n found to reach the target, to about 2% if simulated, and the power there. Absent
  /// if none up to `max_n` does.
  std::optional<Power> reached{};
};

struct PowerResult {
  std::vector<Power> results{};  ///< By n, and then by test.
  std::vector<SampleSize> sample_sizes{};
  std::vector<Power>
      searched{};  ///< At the other sizes that those searches tried, in the same order.
  std::size_t max_n{};

  Method method{};
  std::optional<std::uint64_t> seed{};  ///< Absent if nothing was simulated.
  std::vector<Warning> warnings{};
};

/// How often each test rejects patterns of the process, in a known window.
PowerResult power(const Process& process, const Window& window, const PowerOptions& options);

}  // namespace cornerstat
