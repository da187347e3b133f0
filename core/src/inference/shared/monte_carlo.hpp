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

  /// Values per replicate, which are stored together.
  std::size_t width = 1;
};

/// Throws `InputError` if the range is empty or past the limits.
void check_range(const ReplicateRange& range);

/// Runs the range. `receive` gets each batch once, in no fixed order and never concurrently.
void run_simulation(const Simulation& simulation, const ReplicateRange& range, Work work,
                    const std::function<void(ReplicateRange, std::span<const double>)>& receive);

/// Throws `InputError` if the range is bad, or its values are too many to keep.
void check_keepable(const ReplicateRange& range, std::size_t width);

/// All the values, replicate by replicate.
std::vector<double> keep_replicates(const Simulation& simulation, const ReplicateRange& range,
                                    Work work);

using DrawOne = std::function<void(std::uint64_t replicate, std::span<double> row, Work work)>;

/// A simulation whose replicates are made singly, each in about `cost` nanoseconds.
Simulation one_by_one(std::size_t width, double cost, DrawOne draw_one);

/// Counts replicates around each of several observed values, in memory that does not grow.
class TailTally {
 public:
  /// A replicate within `tie_tolerance` of an observed value is a tie.
  TailTally(std::span<const double> observed, double tie_tolerance)
      : observed_(observed), tie_tolerance_(tie_tolerance), counts_(observed.size()) {}

  void add(std::span<const double> replicates);

  [[nodiscard]] const std::vector<TailCounts>& counts() const { return counts_; }

 private:
  std::span<const double> observed_;
  double tie_tolerance_;
  std::vector<TailCounts> counts_;
};

}  // namespace cornerstat::detail
