#pragma once

#include "geometry/outline.hpp"
#include "statistic/cell_sums.hpp"

namespace cornerstat::detail {

/// E K_A(Y, Y') for each cell A, under an outline's law.
std::vector<double> polygon_cell_means(const Outline& outline, const Tiling& tiling, Work work);

}  // namespace cornerstat::detail
