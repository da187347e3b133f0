#pragma once

#include <algorithm>
#include <cmath>

#include "null/null.hpp"
#include "statistic/cost_model.hpp"

// How much each test simulates by default. That decides a seed's p-value, so all of this is frozen:
// the nanoseconds stay as they were released, however fast the code becomes. So do the three things
// that it reads: `released_timings`, `Null::draw_cost` and `FadingMeans::cost`.
namespace cornerstat::detail {

/// Of one replicate. Up to this, the default ones take about a quarter of a second.
inline constexpr double cheap_replicate_cost = 25'000;
/// Past this they would take two seconds, and a tenth as many are drawn.
inline constexpr double slow_replicate_cost = 200'000;
inline constexpr std::uint64_t slow_replicates = 999;
/// Below this, shuffles that may stop early go on ten times as far.
inline constexpr double quick_shuffle_cost = 20'000;
inline constexpr std::uint64_t quick_shuffles = 99'999;

inline bool is_cheap_to_simulate(const NullModel& model) {
  const double n = real(model.n);
  const double dim = real(model.dim());
  const double statistic = dim == 1 ? 300 + 7 * n : 0.04 * (3 * dim + 1) * n * (n + 40) / 2 + 80;
  return model.null->draw_cost() * n * dim + statistic <= cheap_replicate_cost;
}

/// Of drawing a pattern, and measuring it with the paper's kernel and at each scale.
inline double scales_cost(const NullModel& model, const Fading& fading, const FadingMeans& means) {
  return model.null->draw_cost() * real(model.n * model.dim()) +
         CostModel::as_released(model.dim()).best(model.n) +
         fading_cost(model.n, fading, released_timings) + means.cost() * real(model.n);
}

inline std::uint64_t scales_replicates(double cost) {
  return cost < slow_replicate_cost ? default_replicates : slow_replicates;
}

inline std::uint64_t spots_replicates(std::size_t n) { return n > 100'000 ? 199 : slow_replicates; }

/// Of one replicate, in which that many points move.
inline double named_places_cost(std::size_t points, std::size_t places) {
  return 500 + 20 * real(points) * real(places + 1);
}

/// Of one shuffle of a mark that has `count` values in a group: directly, or by splitting.
inline double shuffle_cost(std::size_t count, std::size_t dim) {
  const double direct = (2 + 0.2 * real(dim)) * real(count) / 2;
  return real(count) * (20 + std::min(direct, 300 * std::pow(5, std::max(0.0, real(dim) - 2))));
}

inline std::uint64_t most_shuffles(double cost, bool may_stop) {
  if (cost > slow_replicate_cost) {
    return slow_replicates;
  }
  return may_stop && cost < quick_shuffle_cost ? quick_shuffles : default_replicates;
}

}  // namespace cornerstat::detail
