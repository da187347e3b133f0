#include "cornerstat/csr_test.hpp"

#include "inference/calibrate.hpp"
#include "simulate/random.hpp"
#include "statistic/observation.hpp"

namespace cornerstat {

TestResult csr_test(PointsView points, const Window& window, const TestOptions& options) {
  using namespace detail;
  check_options(options);
  Job job(options.execution);
  const Work work(job);
  const Frame frame(points, window, work);
  const NullModel model = null_model(points, frame);

  TestOptions resolved = options;
  resolved.method = choose_method(options.method, model, Preference::simulation_if_cheap);
  if (resolved.method == Method::monte_carlo) {
    resolved.seed = resolve_seed(options.seed);
  }
  const double share = 1 / (1 + calibration_cost(model, resolved) / replicate_cost(model));
  const Observation observed = observe(points, frame, work.part(share));
  TestResult result = calibrate(model, {&observed.value, 1}, resolved, work.part(1 - share))[0];
  static_cast<StatisticResult&>(result) = observed.result;
  return result;
}

}  // namespace cornerstat
