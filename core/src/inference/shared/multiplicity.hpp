#pragma once

#include <vector>

// Adjusted p-values, in the order of the given ones.
namespace cornerstat::detail {

std::vector<double> holm(const std::vector<double>& p_values);
std::vector<double> benjamini_hochberg(const std::vector<double>& p_values);

}  // namespace cornerstat::detail
