#pragma once

#include <array>

#include "random.hpp"
#include "support/numeric.hpp"
#include "support/work.hpp"

namespace cornerstat::studies {

inline const Execution everywhere;
inline const Execution alone{.threads = 1};

/// The share of the trials in which each of some things happens. Each has a generator of its own.
template <std::size_t count, class Trial>
std::array<double, count> rates(std::size_t trials, Trial trial, std::size_t first_seed = 0) {
  std::vector<std::array<bool, count>> outcomes(trials);
  detail::Job job(everywhere);
  detail::Work(job).parallel_for(trials, [&](std::size_t t) {
    testing::Random random(first_seed + t);
    outcomes[t] = trial(random, t);
  });
  std::array<double, count> shares{};
  for (std::size_t k = 0; k < trials * count; ++k) {
    shares[k % count] += outcomes[k / count][k % count] ? 1 / detail::real(trials) : 0;
  }
  return shares;
}

}  // namespace cornerstat::studies
