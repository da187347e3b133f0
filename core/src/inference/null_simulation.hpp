#pragma once

#include "geometry/frame.hpp"
#include "inference/monte_carlo.hpp"
#include "simulate/null_pattern.hpp"

namespace cornerstat::detail {

/// The null model of all the points that `frame` was made from.
NullModel null_model(PointsView points, const Frame& frame);

/// Nanoseconds on one core of a reference machine. A formula, never a measurement.
double replicate_cost(const NullModel& model);

/// Replicates of `Centred::excess` under the model.
Simulation null_simulation(const NullModel& model);

/// How those replicates fall around each of the observed excesses.
std::vector<TailCounts> count_null_tails(const NullModel& model, const ReplicateRange& range,
                                         std::span<const double> observed, Work work);

}  // namespace cornerstat::detail
