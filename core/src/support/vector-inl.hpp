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

/// exp(x) for x ≤ 0, to an ulp, and 0 where that is subnormal. It takes half the instructions of
/// Highway's, which also serves overflow and subnormals, and the fading kernel is mostly this.
template <class V>
HWY_INLINE V exp_of_negative(V x) {
  const hn::DFromV<V> tag;
  const hn::RebindToUnsigned<decltype(tag)> words;
  // x = k ln 2 + r. The sum with 1.5 × 2^52 is rounded to an integer, and has k in its low bits.
  const V shift = hn::Set(tag, 0x1.8p52);
  const V shifted = hn::MulAdd(x, hn::Set(tag, 0x1.71547652b82fep0), shift);
  const V k = hn::Sub(shifted, shift);
  const V r = hn::NegMulAdd(k, hn::Set(tag, 0x1.a39ef35793c76p-33),
                            hn::NegMulAdd(k, hn::Set(tag, 0x1.62e42feep-1), x));
  // Taylor's series, economised with Chebyshev's polynomials on |r| ≤ ln 2 / 2, to 1.3e-17.
  const V square = hn::Mul(r, r);
  const auto pair = [&](double constant, double slope) HWY_ATTR {
    return hn::MulAdd(r, hn::Set(tag, slope), hn::Set(tag, constant));
  };
  V series = pair(2.7620079240013075e-07, 2.5105209030726063e-08);
  series = hn::MulAdd(series, square, pair(2.480152131499479e-05, 2.7557255419156705e-06));
  series = hn::MulAdd(series, square, pair(0.0013888888917201732, 0.00019841269874805898));
  series = hn::MulAdd(series, square, pair(0.04166666666662415, 0.00833333333332614));
  series = hn::MulAdd(series, square, pair(0.5000000000000001, 0.1666666666666667));
  series = hn::Add(hn::MulAdd(series, square, r), hn::Set(tag, 1));
  const auto scaled =
      hn::Add(hn::BitCast(words, series), hn::ShiftLeft<52>(hn::BitCast(words, shifted)));
  return hn::IfThenElseZero(hn::Gt(x, hn::Set(tag, -708)), hn::BitCast(tag, scaled));
}

}  // namespace cornerstat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
