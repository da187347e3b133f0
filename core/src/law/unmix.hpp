#pragma once

#include <vector>

#include "cornerstat/matrix.hpp"

namespace cornerstat::detail {

/// Kernels at neighbouring scales overlap, so a pattern of one size shows at them all. This finds
/// the mix of kernels that explains a `profile` over scales: the w ≥ 0 that minimises w′Gw - 2w′r,
/// for the kernels' `inner_products` G and the profile r. A kernel of no length gets no weight.
std::vector<double> unmix(const Matrix& inner_products, const std::vector<double>& profile);

}  // namespace cornerstat::detail
