#pragma once

#include <vector>

#include "cornerstat/points.hpp"

// The first simple eigenfunction that centring creates. It is high in the middle of the cube and
// low at its edges.
namespace cornerstat::detail {

double centre_eigenvalue(std::size_t dim);

/// The eigenfunction of a simple eigenvalue, at points of the unit cube.
std::vector<double> root_eigenfunction(PointsView points, double root);

}  // namespace cornerstat::detail
