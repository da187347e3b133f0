#include "cornerstat/statistic.hpp"

#include "statistic/cost_model.hpp"
#include "statistic/observation.hpp"

namespace cornerstat {
namespace detail {

Observer::Observer(const Frame& frame, Work work) : frame_(frame) {
  if (frame.polygon()) {
    polygon_.emplace(Outline::of(*frame.polygon()), work);
  }
}

Centred Observer::evaluate_unit(Columns unit, Algorithm algorithm, Work work) const {
  return polygon_ ? evaluate(std::move(unit), *polygon_, algorithm, work)
                  : evaluate(std::move(unit), algorithm, work);
}

StatisticResult Observer::result_of(std::size_t n, Centred value, Algorithm algorithm) const {
  const std::size_t dim = frame_.box().dim();
  return {.n = n,
          .dim = dim,
          .statistic = value.value,
          .window = frame_.summary(),
          .algorithm = CostModel::of(dim).choose(algorithm, n)};
}

Observation Observer::operator()(PointsView points, Algorithm algorithm, Work work) const {
  const Centred value = evaluate_unit(frame_.to_unit_cube(points, work), algorithm, work);
  return {result_of(points.size(), value, algorithm), value};
}

}  // namespace detail

StatisticResult statistic(PointsView points, const Window& window,
                          const StatisticOptions& options) {
  detail::Job job(options.execution);
  const detail::Work work(job);
  const detail::Frame frame(points, window, work);
  return detail::Observer(frame, work)(points, options.algorithm, work).result;
}

}  // namespace cornerstat
