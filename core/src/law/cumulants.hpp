#pragma once

#include <cmath>
#include <cstddef>

namespace cornerstat::detail {

/// n uniform points in a box.
struct BoxModel {
  std::size_t n = 0;
  std::size_t dim = 0;
  std::size_t bounds_from = 0;  ///< As in `Frame`.
};

struct Cumulants {
  double mean_excess = 0;  ///< The mean less `null_mean`: 0 in a known window.
  double variance = 0;
  double third = 0;

  [[nodiscard]] double skewness() const {
    return variance > 0 ? third / variance / std::sqrt(variance) : 0;
  }
};

/// The statistic's first three cumulants under the model, exact but for the final rounding.
Cumulants exact_cumulants(const BoxModel& model);

}  // namespace cornerstat::detail
