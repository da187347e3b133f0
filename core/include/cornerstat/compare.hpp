#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "cornerstat/distances.hpp"
#include "cornerstat/statistic.hpp"
#include "cornerstat/warning.hpp"

namespace cornerstat {

enum class TestKind {
  cvm,           ///< This library's statistic, upper tail.
  even_corners,  ///< Its mean over the even corners, upper tail.
  clark_evans,   ///< The uncorrected ratio, both tails.
  ripley_l,      ///< The largest deviation of L.
  quadrat,       ///< Pearson's statistic for counts in a grid, upper tail.
  combined,      ///< The smallest p-value of `cvm`, `clark_evans` and `ripley_l`.
  scales,        ///< The test of `scales`, with its defaults. For `power` only.
};

/// How the classical tests are set up.
struct RivalOptions {
  RipleyOptions ripley{};

  /// Cells per axis. By default as many as keep 5 points to a cell, from 2 to 5.
  std::optional<std::size_t> quadrats{};

  /// Take large |R - 1| as evidence, as the paper does. Edge effects bias R upwards, so the
  /// default, twice the smaller tail, is fairer to clustering.
  bool clark_evans_about_one = false;
};

struct CompareOptions {
  RivalOptions rivals{};

  /// Fewer than `csr_test` takes, since each replicate costs a search for pairs.
  std::uint64_t replicates = 999;
  std::optional<std::uint64_t> seed{};

  Execution execution{};
};

struct ComparedTest {
  TestKind kind{};
  double statistic{};
  double p_value{};
};

/// Random patterns stay between `lower` and `upper` at every radius at once, 95 times in 100. The
/// data leave it exactly when the test of L rejects at 5%.
struct Envelope {
  std::vector<double> centre{};  ///< r in a box; in a polygon the mean L of all the patterns.
  std::vector<double> lower{};
  std::vector<double> upper{};
};

/// What the tests point to, at the 5% level and allowing for there being three. Clusters also make
/// the density uneven, and uneven density also crowds points, so the first two often come together.
struct Evidence {
  bool uneven_density = false;
  bool clustering = false;
  bool regularity = false;
};

struct CompareResult {
  std::size_t n{};
  std::size_t dim{};
  WindowSummary window{};

  std::vector<ComparedTest> tests{};  ///< In the order of `TestKind`, up to `quadrat`.
  double p_combined{};
  Evidence evidence{};

  ClarkEvans clark_evans{};
  RipleyResult ripley{};
  Envelope envelope{};
  std::size_t quadrats{};

  std::uint64_t replicates{};
  std::uint64_t seed{};
  std::vector<Warning> warnings{};
};

/// Five tests and their combination, all calibrated on the same null patterns, so that each has
/// its stated size. The coordinates must be planar, and in the same unit on every axis.
CompareResult compare(PointsView points, const Window& window, const CompareOptions& options = {});

}  // namespace cornerstat
