#pragma once

#include <cstdint>

#include "geometry/columns.hpp"
#include "support/null_model.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

Columns draw_null_pattern(const NullModel& model, std::uint64_t seed, std::uint64_t replicate,
                          Work work);

/// Replicates `first`, ..., `first + max_lanes - 1`, in the layout of `lane_sums`.
void draw_null_lanes(const NullModel& model, std::uint64_t seed, std::uint64_t first,
                     Columns& interleaved);

}  // namespace cornerstat::detail
