#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "cornerstat/replicates.hpp"
#include "support/work.hpp"

// The one Monte Carlo driver. A simulation says how to compute a replicate, and the driver
// schedules the replicates and hands their values on.
namespace cornerstat::detail {

struct Simulation {
  /// Fills `values` for the replicates of `batch`. Each value may depend on the seed and on the
  /// replicate's index, and on nothing else. Batches run concurrently.
  std::function<void(ReplicateRange batch, std::span<double> values, Work work)> draw;

  /// Replicates per batch: about a millisecond's worth.
  std::uint64_t batch_size = 1;
};

/// Throws `InputError` if the range is empty or past the limits.
void check_range(const ReplicateRange& range);

/// Runs the range. `receive` gets each batch once, in no fixed order and never concurrently.
void run_simulation(const Simulation& simulation, const ReplicateRange& range, Work work,
                    const std::function<void(ReplicateRange, std::span<const double>)>& receive);

/// The counts for each of `observed`, in O(observed.size()) memory. A value within
/// `tie_tolerance` of an observed one is a tie.
std::vector<TailCounts> tally_tails(const Simulation& simulation, const ReplicateRange& range,
                                    std::span<const double> observed, double tie_tolerance,
                                    Work work);

}  // namespace cornerstat::detail
