#pragma once

#include <cstddef>

#include "law/law.hpp"

namespace cornerstat::detail {

/// 2^-d - 3^-d: the statistic's null mean for every n, and the sum of the eigenvalues.
double null_mean(std::size_t dim);

/// The law of T as n grows. Each dimension is set up once per process.
const Law& limit_law(std::size_t dim);

}  // namespace cornerstat::detail
