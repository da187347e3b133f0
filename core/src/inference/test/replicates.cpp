#include "cornerstat/replicates.hpp"

#include "inference/shared/prepared.hpp"
#include "law/finite_law.hpp"

namespace cornerstat {

TailCounts count_tails(PointsView points, const Window& window, ReplicateRange range,
                       const Execution& execution) {
  using namespace detail;
  check_range(range);
  Job job(execution);
  const Work work(job);
  const auto null = null_of({points, window, work}, work);
  const double share = 1 / real(range.count + 1);
  const double excess = null->observe(points, Algorithm::automatic, work.part(share)).excess;
  return count_null_tails({null.get(), points.size()}, range, {&excess, 1},
                          work.part(1 - share))[0];
}

NullDistribution NullDistribution::in_window(std::size_t n, std::size_t dim, const Window& window) {
  using namespace detail;
  checked_model(dim, n, window.estimated() ? WindowKind::data_bounds : WindowKind::known);
  const Execution execution;
  Job job(execution);
  const auto null = null_of({window, dim, n}, Work(job));
  return {null->law(n), null->law_is_validated(n)};
}

std::vector<double> null_statistics(std::size_t n, std::size_t dim, const Window& window,
                                    ReplicateRange range, const Execution& execution) {
  using namespace detail;
  checked_model(dim, n, window.estimated() ? WindowKind::data_bounds : WindowKind::known);
  Job job(execution);
  return null_values({null_of({window, dim, n}, Work(job)).get(), n}, range, Work(job));
}

}  // namespace cornerstat
