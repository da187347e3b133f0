#include "inference/null_simulation.hpp"

#include <algorithm>

#include "statistic/lanes.hpp"
#include "statistic/observation.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Up to here one pattern per lane beats one pattern across the lanes.
constexpr std::size_t max_points_in_lanes = 256;

void draw_in_lanes(const NullModel& model, ReplicateRange batch, std::span<double> values,
                   Work work) {
  const Formula formula(model.n, model.dim);
  Columns patterns(model.n * max_lanes, model.dim);
  for (std::size_t r = 0; r < values.size(); r += max_lanes) {
    draw_null_lanes(model, batch.seed, batch.first + r, patterns);
    const LaneSums sums = lane_sums(patterns.view());
    for (std::size_t lane = 0; lane < max_lanes && r + lane < values.size(); ++lane) {
      values[r + lane] =
          formula(CompensatedSum(sums.pairs[lane]), CompensatedSum(sums.points[lane])).excess;
    }
  }
  work.advance();
}

void draw_singly(const NullModel& model, ReplicateRange batch, std::span<double> values,
                 Work work) {
  const Work each = work.part(1 / real(values.size()));
  for (std::size_t r = 0; r < values.size(); ++r) {
    values[r] = evaluate(draw_null_pattern(model, batch.seed, batch.first + r, each), each).excess;
  }
}

}  // namespace

NullModel null_model(PointsView points, const Frame& frame) {
  return {.n = points.size(),
          .dim = points.dim(),
          .bounds_from = frame.estimated() ? points.size() : 0};
}

double replicate_cost(const NullModel& model) {
  return 0.14 * real(model.dim * model.n) * (real(model.n) / 2 + 20);
}

Simulation null_simulation(const NullModel& model) {
  const bool in_lanes = model.n <= max_points_in_lanes;
  const std::uint64_t group = in_lanes ? max_lanes : 1;
  const auto groups = static_cast<std::uint64_t>(3e5 / replicate_cost(model) / real(group)) + 1;
  return {.draw = std::bind_front(in_lanes ? draw_in_lanes : draw_singly, model),
          .batch_size = groups * group};
}

std::vector<TailCounts> count_null_tails(const NullModel& model, const ReplicateRange& range,
                                         std::span<const double> observed, Work work) {
  TailTally tally(observed, Formula(model.n, model.dim).tie_tolerance());
  run_simulation(null_simulation(model), range, work,
                 [&](ReplicateRange, std::span<const double> values) { tally.add(values); });
  return tally.counts();
}

}  // namespace detail

TailCounts count_tails(PointsView points, const Window& window, ReplicateRange range,
                       const Execution& execution) {
  detail::check_range(range);
  detail::Job job(execution);
  const detail::Work work(job);
  const detail::Frame frame(points, window, work);
  const double share = 1 / detail::real(range.count + 1);
  const double excess = detail::observe(points, frame, work.part(share)).value.excess;
  return detail::count_null_tails(detail::null_model(points, frame), range, {&excess, 1},
                                  work.part(1 - share))[0];
}

}  // namespace cornerstat
