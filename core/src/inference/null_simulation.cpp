#include "inference/null_simulation.hpp"

#include <algorithm>

#include "statistic/cost_model.hpp"
#include "statistic/lanes.hpp"
#include "statistic/observation.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Small patterns that would be summed directly go one to a lane, which wastes none.
bool fits_in_lanes(const NullModel& model) {
  constexpr std::size_t most_points = 256;
  return model.n <= most_points &&
         CostModel::of(model.dim).choose(Algorithm::automatic, model.n) == Algorithm::direct;
}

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
    values[r] = evaluate(draw_null_pattern(model, batch.seed, batch.first + r, each),
                         Algorithm::automatic, each)
                    .excess;
  }
}

}  // namespace

NullModel null_model(PointsView points, const Frame& frame) {
  return {.n = points.size(),
          .dim = points.dim(),
          .bounds_from = frame.estimated() ? points.size() : 0};
}

double replicate_cost(const NullModel& model) {
  constexpr double draw = 1.5;
  return draw * real(model.n * model.dim) + CostModel::of(model.dim).best(model.n);
}

Simulation null_simulation(const NullModel& model) {
  const bool in_lanes = fits_in_lanes(model);
  const std::uint64_t group = in_lanes ? max_lanes : 1;
  const auto groups = static_cast<std::uint64_t>(3e5 / replicate_cost(model) / real(group)) + 1;
  // A very large pattern keeps all threads busy by itself, and one per thread might not fit.
  const bool one_at_a_time = model.n * model.dim > (std::size_t{1} << 22);
  return {.draw = std::bind_front(in_lanes ? draw_in_lanes : draw_singly, model),
          .batch_size = one_at_a_time ? std::uint64_t{1} << 20 : groups * group};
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
  const double excess =
      detail::observe(points, frame, Algorithm::automatic, work.part(share)).value.excess;
  return detail::count_null_tails(detail::null_model(points, frame), range, {&excess, 1},
                                  work.part(1 - share))[0];
}

}  // namespace cornerstat
