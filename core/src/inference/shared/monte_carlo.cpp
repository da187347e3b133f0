#include "inference/shared/monte_carlo.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

#include "cornerstat/error.hpp"
#include "support/numeric.hpp"
#include "support/random.hpp"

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
    std::vector<double> values(batch.count * simulation.width);
    simulation.draw(batch, values, work.part(real(batch.count) / real(range.count)));
    const std::lock_guard lock(receiving);
    receive(batch, values);
  });
}

void check_keepable(const ReplicateRange& range, std::size_t width) {
  constexpr double most_values = 1e8;
  check_range(range);
  if (real(range.count) * real(width) > most_values) {
    throw InputError(fmt::format("{} patterns are too many to keep in memory; use at most {:.0f}",
                                 range.count, std::floor(most_values / real(width))));
  }
}

std::vector<double> keep_replicates(const Simulation& simulation, const ReplicateRange& range,
                                    Work work) {
  check_keepable(range, simulation.width);
  std::vector<double> all(range.count * simulation.width);
  run_simulation(simulation, range, work,
                 [&](ReplicateRange batch, std::span<const double> values) {
                   std::ranges::copy(values, &all[(batch.first - range.first) * simulation.width]);
                 });
  return all;
}

Simulation one_by_one(std::size_t width, double cost, DrawOne draw_one) {
  auto draw = [width, draw_one = std::move(draw_one)](ReplicateRange batch,
                                                      std::span<double> values, Work work) {
    for (std::size_t r = 0; r < batch.count; ++r) {
      draw_one(batch.first + r, values.subspan(r * width, width), work.part(1 / real(batch.count)));
    }
  };
  return {.draw = std::move(draw),
          .batch_size = 1 + static_cast<std::uint64_t>(5e5 / cost),
          .width = width};
}

void TailTally::add(std::span<const double> replicates) {
  for (std::size_t k = 0; k < observed_.size(); ++k) {
    TailCounts counts{.replicates = replicates.size()};
    for (const double value : replicates) {
      counts.at_least += value >= observed_[k] - tie_tolerance_ ? 1 : 0;
      counts.at_most += value <= observed_[k] + tie_tolerance_ ? 1 : 0;
    }
    counts_[k] = counts_[k] + counts;
  }
}

}  // namespace cornerstat::detail
