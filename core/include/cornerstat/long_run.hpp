#pragma once

#include <optional>
#include <vector>

#include "cornerstat/gaussian_process.hpp"
#include "cornerstat/warning.hpp"

// The empirical process of a stationary sequence, whose points are in time order. For the full
// statistic see `TestOptions::dependent`.
namespace cornerstat {

struct LongRunOptions {
  /// How many of the lowest frequencies to average: more have less noise and more bias. By default
  /// it is chosen from the sequence's length and memory.
  std::optional<std::size_t> bandwidth{};

  Execution execution{};
};

struct LongRunCovariance {
  Matrix covariance{};  ///< Symmetric and positive semidefinite.

  /// Also its degrees of freedom: a variance has a relative error of about √(2 / bandwidth).
  std::size_t bandwidth{};

  std::vector<Warning> warnings{};
};

/// Estimates the sum over all lags of the covariances of the orthants' indicators.
LongRunCovariance long_run_covariance(PointsView points, const Window& window,
                                      const std::vector<Orthant>& at,
                                      const LongRunOptions& options = {});

struct OrthantTestResult : LongRunCovariance {
  std::vector<double> process{};  ///< `empirical_process` at the orthants.

  double statistic{};  ///< Wald's: the process's squared length in units of its covariance.
  std::size_t rank{};  ///< How many orthants do not follow from the others.
  double p_value{};    ///< From Hotelling's law, which allows for the covariance being estimated.
};

/// Tests that the sequence spends the uniform share of its time in each of a few orthants, chosen
/// beforehand. Throws `InputError` if they are more than the bandwidth can serve.
OrthantTestResult orthant_test(PointsView points, const Window& window,
                               const std::vector<Orthant>& at, const LongRunOptions& options = {});

}  // namespace cornerstat
