#pragma once

#include "statistic/fading.hpp"
#include "statistic/merged.hpp"

namespace cornerstat::detail {

inline constexpr std::size_t most_row_axes = 4;

/// For the pairs between the two sets, it adds to the rows of
/// `add_row_sums`, and returns the sum of the paper's kernel cubed. It runs on the calling thread.
double sweep_rows(MergedView merged, const Fading& fading, double* rows);

}  // namespace cornerstat::detail
