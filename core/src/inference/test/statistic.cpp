#include "cornerstat/statistic.hpp"

#include "inference/shared/prepared.hpp"

namespace cornerstat {
StatisticResult statistic(PointsView points, const Window& window,
                          const StatisticOptions& options) {
  detail::Job job(options.execution);
  const detail::Work work(job);
  return detail::statistic_in({points, window, work}, points, options.algorithm, work);
}

}  // namespace cornerstat
