#pragma once

#include "statistic/blocks.hpp"
#include "statistic/cost_model.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// The kernel's sum over the pairs i < j in O(n log^(d-1) n) time, for 2 ≤ d ≤ `max_recursive_dim`.
/// The cost model says where splitting stops.
CompensatedSum recursive_pair_sum(Columns points, Kernel kernel, const CostModel& costs, Work work);

}  // namespace cornerstat::detail
