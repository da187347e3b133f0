#pragma once

#include <span>

#include "geometry/columns.hpp"

namespace cornerstat::detail {

/// The distance from point i of `points` to each of `others`, and the pair's weight: 1 if
/// `inverse_sides` is empty, and otherwise the translation correction in a box with those sides.
/// Both outputs need room for a whole vector more.
void distances_and_weights(ColumnsView points, std::size_t i, ColumnsView others,
                           std::span<const double> inverse_sides, double* distances,
                           double* weights);

}  // namespace cornerstat::detail
