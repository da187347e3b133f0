#include "cornerstat/csr_test.hpp"

#include "inference/dependence/dependent.hpp"
#include "inference/entries.hpp"
#include "inference/shared/fit_summary.hpp"
#include "inference/shared/grouping.hpp"
#include "inference/test/one_pattern.hpp"
#include "support/random.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// Of points in the model's unit cube.
TestResult test_independent(const NullModel& model, Columns unit, std::optional<std::uint64_t> seed,
                            const TestOptions& options, Preference preference, Remote* remote,
                            Work work) {
  Calibration calibration = plan_calibration(model, options, preference);
  calibration.seed = calibration.method == Method::monte_carlo ? resolve_seed(seed) : seed;
  const double share = 1 / (1 + calibration_cost(calibration) / model.cost());
  const Centred observed = model.statistic(std::move(unit), work.part(share));

  const std::span values(&observed, 1);
  std::vector<TailCounts> counts;
  if (const auto order = order_for(calibration, values)) {
    counts = count_orders({*order}, remote, work.part(1 - share))[0];
  }
  TestResult result = calibrate(calibration, values, counts)[0];
  static_cast<StatisticResult&>(result) =
      model.null->result_of(model.n, observed, Algorithm::automatic);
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
  TestResult result;
  if (options.dependent) {
    result = test_dependent(prepared, options.alternative, work);
  } else if (options.habitat.empty()) {
    result =
        test_independent(prepared.model(), prepared.frame().to_unit_cube(prepared.points(), work),
                         prepared.seed(), options, preference, remote, work);
  } else {
    const FitDesign design(prepared.frame(), options.habitat, work);
    result = test_with_fit(prepared, design, prepared.points(), options, preference, work);
  }
  if (!options.dependent) {
    prepared.warn_of_empty_window(result.warnings);
  }
  result.jittered = prepared.jittered();
  prepared.warn_of_rounding(result.n, result.warnings);
  return result;
}

}  // namespace

TestResult test_with_fit(const Prepared& prepared, const FitDesign& design, PointsView points,
                         const TestOptions& options, Preference preference, Work work) {
  const Columns unit = prepared.frame().to_unit_cube(points, work);
  const Fitted fitted(design, unit.view(), work.part(0));
  work = work.after(0.25);
  const Absorption absorbed(fitted, {}, work.part(0));
  TestResult result =
      test_independent({&fitted.null(), points.size(), &absorbed}, Columns(unit.view()),
                       prepared.seed() ? prepared.seed() : options.seed, options, preference,
                       nullptr, work.part(0.4));
  result.window = prepared.window();
  result.fit = summary_of(fitted, unit.view(), {}, result.warnings, work.part(0.6));
  return result;
}

TestResult csr_test(PointsView points, const Window& window, const TestOptions& options,
                    Remote* remote) {
  check_options(options);
  refuse_remote_fit(options.habitat, remote);
  if (options.dependent) {
    if (!options.habitat.empty()) {
      throw InputError(
          "a dependent sequence cannot have a fitted intensity; leave one of them out");
    }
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
