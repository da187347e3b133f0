#pragma once

#include <span>

#include "cornerstat/csr_test.hpp"
#include "inference/null_simulation.hpp"
#include "law/law.hpp"

// From values of the statistic to p-values, by either method.
namespace cornerstat::detail {

/// What `Method::automatic` does where the corrected law is validated.
enum class Preference { simulation_if_cheap, law };

Method choose_method(Method asked, const NullModel& model, Preference preference);

/// The cost of `calibrate`, in the units of `replicate_cost`.
double calibration_cost(const NullModel& model, const TestOptions& options);

/// Throws `InputError` for a bad seed or number of replicates, whether or not they get used.
void check_options(const TestOptions& options);

/// A result for each of the observed values, which share the model and so its replicates. The
/// `StatisticResult` part is left empty. The method is resolved, and so is the seed if it is
/// needed.
std::vector<TestResult> calibrate(const NullModel& model, std::span<const Centred> observed,
                                  const TestOptions& options, Work work);

PValues p_values(const LogProbabilities& logs, Alternative alternative);

/// Appends the warning unless one of its kind is there already.
void add_warning(std::vector<Warning>& warnings, Warning warning);

/// Adds what must be said of a tail that comes from the corrected law.
void warn_of_approximation(const NullModel& model, double tail, std::vector<Warning>& warnings);

}  // namespace cornerstat::detail
