#pragma once

#include <vector>

#include "cornerstat/distances.hpp"
#include "geometry/columns.hpp"
#include "geometry/extent.hpp"
#include "support/work.hpp"

// Here, unlike elsewhere, columns are in the data's units, measured from the window's lower corner.
namespace cornerstat::detail {

/// Throws `InputError` unless there are two points to have a distance between.
void check_has_pairs(std::size_t n);

Columns from_corner(PointsView points, const std::vector<double>& corner);

std::vector<double> nearest_distances(ColumnsView points, Work work);

ClarkEvans clark_evans_ratios(ColumnsView points, const Extents& window, Work work);

}  // namespace cornerstat::detail
