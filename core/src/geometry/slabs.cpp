#include "geometry/slabs.hpp"

#include <cmath>
#include <numeric>

namespace cornerstat::detail {
namespace {

/// So many that a typical interval spans 8. Then one candidate in 9 is a false one, and the memory
/// is linear in the number of intervals however they overlap.
double slab_count(const std::vector<Slabs::Interval>& intervals) {
  double length = 0;
  for (const auto& [low, high] : intervals) {
    length += high - low;
  }
  return std::ceil(8 * real(intervals.size()) / std::max(1.0, length));
}

}  // namespace

Slabs::Slabs(const std::vector<Interval>& intervals)
    : count_(slab_count(intervals)), starts_(static_cast<std::size_t>(count_) + 1) {
  for (const auto& [low, high] : intervals) {
    for (std::size_t slab = slab_of(low); slab <= slab_of(high); ++slab) {
      ++starts_[slab];
    }
  }
  // Each entry becomes its slab's end, and filling backwards brings it to the start.
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  members_.resize(starts_.back());
  for (std::size_t k = intervals.size(); k-- > 0;) {
    for (std::size_t slab = slab_of(intervals[k].low); slab <= slab_of(intervals[k].high); ++slab) {
      members_[--starts_[slab]] = static_cast<std::uint32_t>(k);
    }
  }
}

}  // namespace cornerstat::detail
