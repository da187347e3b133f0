#pragma once

#include "support/null_model.hpp"

namespace cornerstat::detail {

struct Cumulants {
  double mean_excess = 0;  ///< The mean less `null_mean`: 0 in a known window.
  double variance = 0;
  double third = 0;
};

/// The statistic's first three cumulants under the model, exact but for the final rounding.
Cumulants exact_cumulants(const NullModel& model);

}  // namespace cornerstat::detail
