#include "cornerstat/csr_test.hpp"

#include <algorithm>
#include <cmath>

#include "inference/null_simulation.hpp"
#include "simulate/random.hpp"
#include "statistic/observation.hpp"

namespace cornerstat {

TestResult csr_test(PointsView points, const Window& window, const TestOptions& options) {
  const ReplicateRange range{.seed = detail::resolve_seed(options.seed),
                             .count = options.replicates};
  detail::check_range(range);
  detail::Job job(options.execution);
  const detail::Work work(job);
  const detail::Frame frame(points, window, work);
  const double share = 1 / detail::real(range.count + 1);
  const auto observed = detail::observe(points, frame, work.part(share));

  TestResult result{observed.result};
  result.alternative = options.alternative;
  result.seed = range.seed;
  result.counts = detail::count_null_tails(detail::null_model(points, frame), range,
                                           {&observed.value.excess, 1}, work.part(1 - share))[0];
  result.p_upper = result.counts.p_upper();
  result.p_lower = result.counts.p_lower();
  const bool two_sided = options.alternative == Alternative::two_sided;
  const bool lower =
      two_sided ? result.p_lower < result.p_upper : options.alternative == Alternative::less;
  const double tail = lower ? result.p_lower : result.p_upper;
  const double sides = two_sided ? 2 : 1;
  result.p_value = std::min(1.0, sides * tail);
  result.log10_p_value = std::log10(result.p_value);
  result.standard_error = sides * std::sqrt(tail * (1 - tail) / detail::real(range.count));
  if (frame.estimated() && points.size() == 2) {
    result.warnings.push_back({Warning::Kind::too_few_points,
                               "two points always lie at opposite corners of their own bounds, so "
                               "the test can show nothing"});
  }
  return result;
}

}  // namespace cornerstat
