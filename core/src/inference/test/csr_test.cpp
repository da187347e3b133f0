#include "cornerstat/csr_test.hpp"

#include "inference/dependence/dependent.hpp"
#include "inference/entries.hpp"
#include "inference/shared/grouping.hpp"
#include "inference/shared/prepared.hpp"
#include "support/random.hpp"

namespace cornerstat {
namespace detail {
namespace {

TestResult test_independent(const Prepared& prepared, const TestOptions& options,
                            Preference preference, Remote* remote, Work work) {
  const NullModel model = prepared.model();
  Calibration calibration = plan_calibration(model, options, preference);
  calibration.seed =
      calibration.method == Method::monte_carlo ? resolve_seed(prepared.seed()) : prepared.seed();
  const double share = 1 / (1 + calibration_cost(calibration) / model.cost());
  const Centred observed = prepared.observe(work.part(share));

  const std::span values(&observed, 1);
  std::vector<TailCounts> counts;
  if (const auto order = order_for(calibration, values)) {
    counts = count_orders({*order}, remote, work.part(1 - share))[0];
  }
  TestResult result = calibrate(calibration, values, counts)[0];
  static_cast<StatisticResult&>(result) = prepared.result_of(observed);
  prepared.warn_of_empty_window(result.warnings);
  return result;
}

TestResult test_dependent(const Prepared& prepared, Alternative alternative, Work work) {
  const StatisticResult observed = prepared.result_of(prepared.observe(work.part(0.3)));
  TestResult result =
      calibrate_dependent(prepared.frame().to_unit_cube(prepared.points(), work).view(),
                          observed.statistic, alternative, work.part(0.7));
  static_cast<StatisticResult&>(result) = observed;
  result.seed = prepared.seed();
  return result;
}

TestResult test_of_one(PointsView points, const Window& window, const TestOptions& options,
                       Preference preference, Remote* remote, Work work) {
  const Prepared prepared(points, window, options, work);
  TestResult result = options.dependent
                          ? test_dependent(prepared, options.alternative, work)
                          : test_independent(prepared, options, preference, remote, work);
  result.jittered = prepared.jittered();
  prepared.warn_of_rounding(result.n, result.warnings);
  return result;
}

}  // namespace

TestResult csr_test(PointsView points, const Window& window, const TestOptions& options,
                    Remote* remote) {
  check_options(options);
  if (options.dependent) {
    check_dependent(window, options);
  }
  Job job(options.execution);
  return test_of_one(points, window, options, Preference::simulation_if_cheap, remote, Work(job));
}

}  // namespace detail

TestResult csr_test(PointsView points, const Window& window, const TestOptions& options) {
  return detail::csr_test(points, window, options, nullptr);
}

GroupsResult csr_test_each(PointsView points, std::span<const std::size_t> labels,
                           std::span<const std::optional<Window>> windows,
                           const TestOptions& options) {
  using namespace detail;
  check_group_options(options);
  TestOptions own = options;
  own.seed = resolve_seed(options.seed);
  auto result = in_own_windows<TestResult>(
      points, labels, windows, own, [&](PointsView group, const Window& window, Work work) {
        return test_of_one(group, window, own, Preference::law_at_any_size, nullptr, work);
      });
  sum_up(result, sides(options.alternative), options.replicates);
  return result;
}

}  // namespace cornerstat
