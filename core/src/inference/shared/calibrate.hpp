#pragma once

#include <span>

#include "cornerstat/csr_test.hpp"
#include "inference/shared/null_simulation.hpp"
#include "inference/shared/remote.hpp"
#include "law/law.hpp"

// From values of the statistic to p-values, by either method.
namespace cornerstat::detail {

/// What `Method::automatic` does where the corrected law is validated. The first two keep to the
/// null's `simulates_up_to`.
enum class Preference { simulation_if_cheap, law, law_at_any_size };

Method choose_method(Method asked, const NullModel& model, Preference preference);

/// Throws `InputError` for a bad seed or number of replicates, whether or not they get used.
void check_options(const TestOptions& options);

/// A test's options with every choice made.
struct Calibration {
  NullModel model;
  Alternative alternative{};
  Method method{};
  std::uint64_t replicates{};
  std::optional<std::uint64_t> seed{};  ///< The caller sets it if the method needs it.
};

Calibration plan_calibration(const NullModel& model, const TestOptions& options,
                             Preference preference);

/// In the units of `NullModel::cost`.
double calibration_cost(const Calibration& calibration);

/// The arguments of `count_null_tails`.
struct CountOrder {
  NullModel model;
  ReplicateRange range;
  std::vector<double> observed;
};

/// Here, or if there is a `remote`, there.
std::vector<std::vector<TailCounts>> count_orders(const std::vector<CountOrder>& orders,
                                                  Remote* remote, Work work);

/// The simulation that the observed values share, if the method needs one.
std::optional<CountOrder> order_for(const Calibration& calibration,
                                    std::span<const Centred> observed);

/// A result for each of the observed values, given that order's counts. The `StatisticResult` part
/// is left empty.
std::vector<TestResult> calibrate(const Calibration& calibration, std::span<const Centred> observed,
                                  std::span<const TailCounts> counts);

/// What the smaller tail is multiplied by.
inline double sides(Alternative alternative) {
  return alternative == Alternative::two_sided ? 2 : 1;
}

PValues p_values(const LogProbabilities& logs, Alternative alternative);

/// Appends the warning unless one of its kind is there already.
void add_warning(std::vector<Warning>& warnings, Warning warning);

/// Adds what must be said of a tail that comes from the corrected law.
void warn_of_approximation(const NullModel& model, bool is_validated, double tail,
                           std::vector<Warning>& warnings);
void warn_of_far_tail(double tail, std::vector<Warning>& warnings);

}  // namespace cornerstat::detail
