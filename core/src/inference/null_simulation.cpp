#include "inference/null_simulation.hpp"

#include <algorithm>

#include "law/limit_law.hpp"
#include "statistic/cost_model.hpp"
#include "statistic/evaluate.hpp"
#include "statistic/lanes.hpp"

namespace cornerstat::detail {
namespace {

/// Small patterns that would be summed directly go one to a lane, which wastes none.
bool fits_in_lanes(const NullModel& model) {
  constexpr std::size_t most_points = 256;
  return model.polygon == nullptr && model.n <= most_points &&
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

Centred one_replicate(const NullModel& model, std::uint64_t seed, std::uint64_t replicate,
                      Work work) {
  Columns points = draw_null(model, seed, replicate, work);
  return model.polygon == nullptr
             ? evaluate(std::move(points), Algorithm::automatic, work)
             : evaluate(std::move(points), model.polygon->kernel, Algorithm::automatic, work);
}

void draw_singly(const NullModel& model, ReplicateRange batch, std::span<double> values,
                 Work work) {
  const Work each = work.part(1 / real(values.size()));
  for (std::size_t r = 0; r < values.size(); ++r) {
    values[r] = one_replicate(model, batch.seed, batch.first + r, each).excess;
  }
}

}  // namespace

NullSource::NullSource(const Observer& observer, std::size_t dim, std::size_t bounds_from)
    : dim_(dim), bounds_from_(bounds_from) {
  if (const auto& kernel = observer.polygon()) {
    polygon_.emplace(PolygonNull{*kernel, PolygonSampler(kernel->outline())});
  }
}

double NullSource::centre() const {
  return polygon_ ? (1 - polygon_->kernel.mean().value()) / 4 : null_mean(dim_);
}

Columns draw_null(const NullModel& model, std::uint64_t seed, std::uint64_t replicate, Work work) {
  const Stream stream{.seed = seed, .purpose = Purpose::null_coordinates, .replicate = replicate};
  return model.polygon == nullptr ? draw_null_pattern(model, seed, replicate, work)
                                  : model.polygon->sampler.draw(model.n, stream, work);
}

double replicate_cost(const NullModel& model) {
  const double draw = model.polygon == nullptr ? 1.5 : 75;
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

}  // namespace cornerstat::detail
