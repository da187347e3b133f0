#pragma once

// Stationary sequences with uniform margins, for the tests and for studies/dependence.cpp.

#include <cmath>
#include <numbers>
#include <vector>

#include "random.hpp"

namespace cornerstat::testing {

inline double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

/// Each coordinate is a Gaussian AR(1) series through its CDF.
inline Points ar1_copula(Random& random, std::size_t n, std::size_t dim, double rho) {
  std::vector<double> state(dim);
  return tabulate(n, dim, [&](std::size_t i, std::size_t k) {
    state[k] = rho * state[k] + (i == 0 ? 1 : std::sqrt(1 - rho * rho)) * random.normal();
    return normal_cdf(state[k]);
  });
}

/// The same for the equal average of `span` successive normals.
inline Points moving_average(Random& random, std::size_t n, std::size_t dim, std::size_t span) {
  const Points noise =
      tabulate(n + span, dim, [&](std::size_t, std::size_t) { return random.normal(); });
  return tabulate(n, dim, [&](std::size_t i, std::size_t k) {
    double sum = 0;
    for (std::size_t lag = 0; lag < span; ++lag) {
      sum += noise(i + lag, k);
    }
    return normal_cdf(sum / std::sqrt(static_cast<double>(span)));
  });
}

/// Stays where it is with that chance, and otherwise jumps to a uniform place. The long-run
/// covariance of any functions is (1 + stay) / (1 - stay) times their plain one.
inline Points sticky_chain(Random& random, std::size_t n, std::size_t dim, double stay) {
  std::vector<double> state(dim);
  bool jumps = true;
  return tabulate(n, dim, [&](std::size_t i, std::size_t k) {
    jumps = k == 0 ? i == 0 || random.uniform() > stay : jumps;
    return state[k] = jumps ? random.uniform() : state[k];
  });
}

/// The same dependence with Beta(a, 1) margins.
inline Points with_beta_margins(const Points& uniform, double a) {
  return tabulate(uniform.size(), uniform.dim(),
                  [&](std::size_t i, std::size_t k) { return std::pow(uniform(i, k), 1 / a); });
}

}  // namespace cornerstat::testing
