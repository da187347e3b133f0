#pragma once

#include "geometry/columns.hpp"

// For small patterns, visiting every pair in vectors is quicker than building any index.
namespace cornerstat::detail {

/// Writes the distance from each point to its nearest neighbour.
void nearest_among_all(ColumnsView points, double* distances);

/// Writes the differences of the pairs that are within reach, and returns their number. `gaps` has
/// room for all the pairs.
std::size_t gaps_within(ColumnsView points, double reach, Columns& gaps);

}  // namespace cornerstat::detail
