#pragma once

#include <cstddef>
#include <vector>

/// The pair sum as anyone would first write it, for row-major points in the unit cube.
double plain_pair_sum(const std::vector<double>& points, std::size_t dim);
