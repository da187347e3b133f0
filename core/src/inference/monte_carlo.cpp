#include "inference/monte_carlo.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

#include "cornerstat/error.hpp"
#include "simulate/random.hpp"
#include "support/numeric.hpp"

namespace cornerstat::detail {

void check_range(const ReplicateRange& range) {
  resolve_seed(range.seed);
  if (range.count < 1 || range.count > max_replicates) {
    throw InputError(fmt::format("the number of replicates is {}, and must be from 1 to {}",
                                 range.count, max_replicates));
  }
  if (range.first > max_replicates - range.count) {
    throw InputError(fmt::format("the replicates start at {}, and must end before {}", range.first,
                                 max_replicates));
  }
}

void run_simulation(const Simulation& simulation, const ReplicateRange& range, Work work,
                    const std::function<void(ReplicateRange, std::span<const double>)>& receive) {
  std::mutex receiving;
  work.parallel_for(ceil_div(range.count, simulation.batch_size), [&](std::size_t index) {
    const std::uint64_t offset = index * simulation.batch_size;
    const ReplicateRange batch{.seed = range.seed,
                               .first = range.first + offset,
                               .count = std::min(simulation.batch_size, range.count - offset)};
    std::vector<double> values(batch.count);
    simulation.draw(batch, values, work.part(real(batch.count) / real(range.count)));
    const std::lock_guard lock(receiving);
    receive(batch, values);
  });
}

std::vector<TailCounts> tally_tails(const Simulation& simulation, const ReplicateRange& range,
                                    std::span<const double> observed, double tie_tolerance,
                                    Work work) {
  std::vector<TailCounts> counts(observed.size(), {.replicates = range.count});
  run_simulation(simulation, range, work, [&](ReplicateRange, std::span<const double> values) {
    for (std::size_t k = 0; k < observed.size(); ++k) {
      for (const double value : values) {
        counts[k].at_least += value >= observed[k] - tie_tolerance ? 1 : 0;
        counts[k].at_most += value <= observed[k] + tie_tolerance ? 1 : 0;
      }
    }
  });
  return counts;
}

}  // namespace cornerstat::detail
