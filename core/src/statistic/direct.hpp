#pragma once

#include "statistic/blocks.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// The kernel's sum over the pairs i < j, pair by pair: O(n² d) time and O(n) memory.
CompensatedSum direct_pair_sum(ColumnsView points, Kernel kernel, Work work);

}  // namespace cornerstat::detail
