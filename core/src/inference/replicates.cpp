#include "cornerstat/replicates.hpp"

#include "inference/prepared.hpp"
#include "law/finite_law.hpp"

namespace cornerstat {

TailCounts count_tails(PointsView points, const Window& window, ReplicateRange range,
                       const Execution& execution) {
  using namespace detail;
  check_range(range);
  Job job(execution);
  const Work work(job);
  const Frame frame(points, window, work);
  const Observer observer(frame, work);
  const NullSource source(observer, points.dim(), frame.estimated() ? points.size() : 0);
  const double share = 1 / real(range.count + 1);
  const double excess = observer(points, Algorithm::automatic, work.part(share)).value.excess;
  return count_null_tails(source.model(points.size()), range, {&excess, 1},
                          work.part(1 - share))[0];
}

std::vector<double> null_statistics(std::size_t n, std::size_t dim, const Window& window,
                                    ReplicateRange range, const Execution& execution) {
  using namespace detail;
  const NullModel plain =
      checked_model(dim, n, window.estimated() ? WindowKind::data_bounds : WindowKind::known);
  const Frame frame(window.estimated() ? Box::unit(dim) : window);
  check_window_dim(frame.box(), dim);
  Job job(execution);
  const Work work(job);
  const Observer observer(frame, work);
  const NullSource source(observer, dim, plain.bounds_from);
  std::vector<double> values = keep_replicates(null_simulation(source.model(n)), range, work);
  for (double& value : values) {
    value += source.centre();
  }
  return values;
}

}  // namespace cornerstat
