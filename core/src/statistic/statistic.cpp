#include "cornerstat/statistic.hpp"

#include "statistic/cost_model.hpp"
#include "statistic/observation.hpp"

namespace cornerstat {

detail::Observation detail::observe(PointsView points, const Frame& frame, Algorithm algorithm,
                                    Work work) {
  algorithm = CostModel::of(points.dim()).choose(algorithm, points.size());
  const Centred value = evaluate(frame.to_unit_cube(points, work), algorithm, work);
  return {.result = {.n = points.size(),
                     .dim = points.dim(),
                     .statistic = value.value,
                     .window = frame.summary(),
                     .algorithm = algorithm},
          .value = value};
}

StatisticResult statistic(PointsView points, const Window& window,
                          const StatisticOptions& options) {
  detail::Job job(options.execution);
  const detail::Work work(job);
  return detail::observe(points, detail::Frame(points, window, work), options.algorithm, work)
      .result;
}

}  // namespace cornerstat
