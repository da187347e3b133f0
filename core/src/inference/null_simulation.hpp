#pragma once

#include "inference/monte_carlo.hpp"
#include "simulate/null_pattern.hpp"
#include "simulate/polygon_sampler.hpp"
#include "statistic/polygon_kernel.hpp"

namespace cornerstat::detail {

struct PolygonNull {
  const PolygonKernel& kernel;
  PolygonSampler sampler;
};

/// One null pattern, in the unit cube.
Columns draw_null(const NullModel& model, std::uint64_t seed, std::uint64_t replicate, Work work);

/// Nanoseconds on one core of a reference machine. A formula, never a measurement.
double replicate_cost(const NullModel& model);

/// Replicates of `Centred::excess` under the model.
Simulation null_simulation(const NullModel& model);

/// How those replicates fall around each of the observed excesses.
std::vector<TailCounts> count_null_tails(const NullModel& model, const ReplicateRange& range,
                                         std::span<const double> observed, Work work);

}  // namespace cornerstat::detail
