#pragma once

#include "inference/shared/monte_carlo.hpp"
#include "null/null.hpp"

namespace cornerstat::detail {

/// Replicates of `Centred::excess` under the model.
Simulation null_simulation(const NullModel& model);

using MeasurePattern = std::function<void(Columns unit, std::span<double> row, Work work)>;

/// Rows of other measures of the same patterns, or of those `offset` replicates further on.
Simulation patterns_one_by_one(const NullModel& model, std::size_t width, double cost,
                               std::uint64_t offset, const MeasurePattern& measure);

/// Those replicates of the statistic itself.
std::vector<double> null_values(const NullModel& model, const ReplicateRange& range, Work work);

/// How those replicates fall around each of the observed excesses.
std::vector<TailCounts> count_null_tails(const NullModel& model, const ReplicateRange& range,
                                         std::span<const double> observed, Work work);

}  // namespace cornerstat::detail
