#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "support/numeric.hpp"

namespace cornerstat::detail {

/// Bins of equal width from `least` to `greatest`, both included. A greater value never has a lower
/// bin, whatever the rounding, so values in different bins are in order.
struct EvenBins {
  EvenBins(double from, double to, std::size_t bins)
      : count(bins),
        least(from),
        per_length(to - from > 1e-290 ? real(bins) * (1 - 0x1p-50) / (to - from) : 0),
        last(real(bins - 1)) {}

  [[nodiscard]] std::int32_t operator()(double value) const {
    return static_cast<std::int32_t>((value - least) * per_length);
  }

  /// For any value: those beyond the ends are in the first or the last bin.
  [[nodiscard]] std::size_t nearest(double value) const {
    const double bin = std::min(last, std::max(0.0, (value - least) * per_length));
    return static_cast<std::size_t>(static_cast<std::int64_t>(bin));
  }

  std::size_t count;
  double least;
  double per_length;
  double last;  ///< Kept as a double, for the inner loops.
};

}  // namespace cornerstat::detail
