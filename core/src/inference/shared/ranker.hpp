#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "cornerstat/replicates.hpp"
#include "support/numeric.hpp"

namespace cornerstat::detail {

/// The p-value of a statistic that `reaching` of the replicates were at least as extreme as.
inline double simulated_p_value(std::uint64_t reaching, std::uint64_t replicates) {
  return TailCounts{replicates, reaching}.p_upper();
}

/// Ranks values of one statistic among its null replicates.
class Ranker {
 public:
  Ranker() = default;
  explicit Ranker(std::vector<double> replicates) : rising_(std::move(replicates)) {
    std::ranges::sort(rising_);
  }

  [[nodiscard]] std::size_t size() const { return rising_.size(); }

  /// A replicate within `tolerance` of the value is a tie.
  [[nodiscard]] TailCounts counts(double value, double tolerance = 0) const {
    const std::size_t below =
        std::ranges::lower_bound(rising_, value - tolerance) - rising_.begin();
    const std::size_t up_to =
        std::ranges::upper_bound(rising_, value + tolerance) - rising_.begin();
    return {size(), size() - below, up_to};
  }

  /// What a value must pass for its upper tail to be at most `level`. It is infinite if the
  /// replicates are too few for that.
  [[nodiscard]] double critical(double level) const {
    const auto allowed = static_cast<std::size_t>(level * real(size() + 1) + 1e-9);
    return allowed == 0 ? HUGE_VAL : rising_[size() - allowed];
  }

 private:
  std::vector<double> rising_;
};

}  // namespace cornerstat::detail
