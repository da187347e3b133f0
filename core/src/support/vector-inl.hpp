// The vector type of the kernels. Highway compiles this header once per target.

#if defined(CORNERSTAT_SUPPORT_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CORNERSTAT_SUPPORT_VECTOR_INL
#undef CORNERSTAT_SUPPORT_VECTOR_INL
#else
#define CORNERSTAT_SUPPORT_VECTOR_INL
#endif

#include "support/highway.hpp"
// After the choice of targets.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cornerstat::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, max_lanes>;
using Vec = hn::Vec<Tag>;
inline constexpr std::size_t lanes = hn::MaxLanes(Tag{});

HWY_INLINE Vec splat(double value) { return hn::Set(Tag{}, value); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(Tag{}, from); }
HWY_INLINE void store(Vec values, double* to) { hn::StoreU(values, Tag{}, to); }
HWY_INLINE double lane_sum(Vec values) { return hn::GetLane(hn::SumOfLanes(Tag{}, values)); }

/// The first `count` lanes, or all of them if there are fewer.
HWY_INLINE hn::Mask<Tag> first_mask(std::size_t count) {
  return hn::FirstN(Tag{}, count < lanes ? count : lanes);
}

HWY_INLINE Vec first_lanes(Vec values, std::size_t count) {
  return hn::IfThenElseZero(first_mask(count), values);
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
