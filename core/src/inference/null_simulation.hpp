#pragma once

#include "inference/monte_carlo.hpp"
#include "simulate/null_pattern.hpp"
#include "simulate/polygon_sampler.hpp"
#include "statistic/observation.hpp"

namespace cornerstat::detail {

struct PolygonNull {
  const PolygonKernel& kernel;
  PolygonSampler sampler;
};

/// The null models of a window. The observer must outlive this, and this the models.
class NullSource {
 public:
  NullSource(const Observer& observer, std::size_t dim, std::size_t bounds_from);

  [[nodiscard]] NullModel model(std::size_t n) const {
    return {n, dim_, bounds_from_, polygon_ ? &*polygon_ : nullptr};
  }

  /// What `Centred::excess` is measured from.
  [[nodiscard]] double centre() const;

 private:
  std::size_t dim_;
  std::size_t bounds_from_;
  std::optional<PolygonNull> polygon_;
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
