#include "cornerstat/csr_test.hpp"

#include "inference/calibrate.hpp"
#include "inference/prepared.hpp"
#include "simulate/random.hpp"

namespace cornerstat {

TestResult csr_test(PointsView points, const Window& window, const TestOptions& options) {
  using namespace detail;
  check_options(options);
  Job job(options.execution);
  const Work work(job);
  const Prepared prepared(points, window, options, work);
  const NullModel model = prepared.model();

  Calibration calibration = plan_calibration(model, options, Preference::simulation_if_cheap);
  calibration.seed =
      calibration.method == Method::monte_carlo ? resolve_seed(prepared.seed()) : prepared.seed();
  const double share = 1 / (1 + calibration_cost(calibration) / replicate_cost(model));
  const Observation observed = prepared.observe(prepared.points(), work.part(share));

  TestResult result = calibrate(calibration, {&observed.value, 1}, work.part(1 - share))[0];
  static_cast<StatisticResult&>(result) = observed.result;
  result.jittered = prepared.jittered();
  prepared.warn_of_empty_window(result.warnings);
  prepared.warn_of_rounding(result.n, result.warnings);
  return result;
}

}  // namespace cornerstat
