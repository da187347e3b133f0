#pragma once

// Include this before any Highway header. The kernels keep vectors in arrays, which the sizeless
// types of SVE and RISC-V do not allow, so those processors use NEON or the portable target.
// SSSE3 would add build time for processors made before 2009 alone.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

#include <cstddef>

namespace cornerstat::detail {

/// No kernel uses more lanes than this.
inline constexpr std::size_t max_lanes = 8;

}  // namespace cornerstat::detail
