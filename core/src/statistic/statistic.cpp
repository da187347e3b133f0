#include "cornerstat/statistic.hpp"

#include "statistic/observation.hpp"

namespace cornerstat {

detail::Observation detail::observe(PointsView points, const Frame& frame, Work work) {
  const Centred value = evaluate(frame.to_unit_cube(points, work), work);
  return {.result = {.n = points.size(),
                     .dim = points.dim(),
                     .statistic = value.value,
                     .window = frame.summary()},
          .value = value};
}

StatisticResult statistic(PointsView points, const Window& window,
                          const StatisticOptions& options) {
  detail::Job job(options.execution);
  const detail::Work work(job);
  return detail::observe(points, detail::Frame(points, window, work), work).result;
}

}  // namespace cornerstat
