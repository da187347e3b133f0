#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "support/numeric.hpp"

namespace cornerstat::detail {

/// Finds the intervals of the unit line that may hold a value, in constant time. With the edges of
/// a polygon as intervals, that is the edges which a vertical or horizontal line may cross.
class Slabs {
 public:
  struct Interval {
    double low;
    double high;
  };

  explicit Slabs(const std::vector<Interval>& intervals);

  /// Indices, in increasing order. They include every interval that holds x, and few others.
  [[nodiscard]] std::span<const std::uint32_t> near(double x) const {
    const std::size_t slab = slab_of(x);
    return {members_.data() + starts_[slab], members_.data() + starts_[slab + 1]};
  }

 private:
  [[nodiscard]] std::size_t slab_of(double x) const {
    return static_cast<std::uint32_t>(std::clamp(x * count_, 0.0, count_ - 1));
  }

  double count_;
  std::vector<std::size_t> starts_;
  std::vector<std::uint32_t> members_;
};

}  // namespace cornerstat::detail
