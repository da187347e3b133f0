#pragma once

#include <cstdint>

#include "statistic/blocks.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// The running sums number 2^d, so past this the recursion could not repay them in any feasible n.
inline constexpr std::size_t max_recursive_dim = 10;

/// Points of `a` per step of the sweep.
constexpr std::size_t sweep_block(std::size_t dim) { return dim <= 6 ? 32 : 64; }

/// `pairs_between` in linear time, for two sets that are sorted along the last axis and lie on
/// either side of a plane on every other axis. Bit k of `a_is_upper` says which side `a` has.
CompensatedSum sweep_between(ColumnsView a, ColumnsView b, std::uint32_t a_is_upper, Kernel kernel,
                             Work work);

}  // namespace cornerstat::detail
