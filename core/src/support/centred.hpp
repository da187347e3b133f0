#pragma once

namespace cornerstat::detail {

/// A statistic in two forms, each to full relative precision. Its null spread is about 2^(-d/2)
/// of its mean, so in high dimension `value` alone would lose the digits that a test needs, and
/// close to 0 `excess` alone would.
struct Centred {
  double value = 0;
  double excess = 0;  ///< The value less its null mean in a known window.
};

}  // namespace cornerstat::detail
