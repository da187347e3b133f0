#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <random>
#include <string>
#include <vector>

#include "cornerstat/cornerstat.hpp"
#include "support/highway.hpp"
#include "support/numeric.hpp"
// After the choice of targets.
#include <hwy/targets.h>

namespace cornerstat::testing {

using detail::real;

/// Test data comes from another generator than the library's.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform() { return (real(engine_() >> 12) + 0.5) * 0x1p-52; }
  std::size_t below(std::size_t count) { return engine_() % count; }

  Points points(std::size_t n, std::size_t dim) {
    std::vector<double> coordinates(n * dim);
    for (double& x : coordinates) {
      x = uniform();
    }
    return {dim, std::move(coordinates)};
  }

  std::vector<std::size_t> permutation(std::size_t n) {
    std::vector<std::size_t> order(n);
    for (std::size_t i = 0; i < n; ++i) {
      order[i] = i;
      std::swap(order[i], order[below(i + 1)]);
    }
    return order;
  }

 private:
  std::mt19937_64 engine_;
};

/// Points with the coordinates `coordinate(point, axis)`.
template <class Coordinate>
Points tabulate(std::size_t n, std::size_t dim, Coordinate coordinate) {
  std::vector<double> coordinates;
  coordinates.reserve(n * dim);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < dim; ++k) {
      coordinates.push_back(coordinate(i, k));
    }
  }
  return {dim, std::move(coordinates)};
}

/// The centres of the m^dim equal cells of the unit cube.
inline Points midpoint_grid(std::size_t m, std::size_t dim) {
  std::vector<std::size_t> place{1};
  for (std::size_t k = 0; k < dim; ++k) {
    place.push_back(place.back() * m);
  }
  return tabulate(place.back(), dim, [&](std::size_t i, std::size_t k) {
    return (real(i / place[k] % m) + 0.5) / real(m);
  });
}

inline double unit_statistic(PointsView points, const StatisticOptions& options = {}) {
  return statistic(points, Box::unit(points.dim()), options).statistic;
}

/// The sampling error of a proportion, times a z that a correct program passes once in 15,000.
inline double binomial_margin(double p, double trials) {
  return 4 * std::sqrt(p * (1 - p) / trials);
}

/// `test(trial)` tests a fresh null pattern. Each tail must reach 0.05 in 5% of the trials.
template <class Test>
void expect_nominal_size(int trials, Test test) {
  double upper = 0;
  double lower = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const TestResult result = test(static_cast<std::uint64_t>(trial));
    upper += result.p_upper <= 0.05 ? 1.0 / trials : 0;
    lower += result.p_lower <= 0.05 ? 1.0 / trials : 0;
  }
  std::cout << "size of the upper tail " << upper << ", of the lower " << lower << '\n';
  EXPECT_NEAR(upper, 0.05, binomial_margin(0.05, trials));
  EXPECT_NEAR(lower, 0.05, binomial_margin(0.05, trials));
}

/// Runs the check once with each instruction set that this build and this processor share.
template <class Check>
void on_every_target(Check check) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    SCOPED_TRACE(hwy::TargetName(target));
    EXPECT_EQ(instruction_set(), hwy::TargetName(target));
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

/// Succeeds if the call throws an `InputError` whose message has the given words.
template <class Call>
::testing::AssertionResult refused(Call call, const std::string& words) {
  try {
    static_cast<void>(call());
  } catch (const InputError& error) {
    return ::testing::AssertionResult(std::string(error.what()).find(words) != std::string::npos)
           << "the message is: " << error.what();
  }
  return ::testing::AssertionFailure() << "nothing was thrown";
}

}  // namespace cornerstat::testing
