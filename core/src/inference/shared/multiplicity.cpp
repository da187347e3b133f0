#include "inference/shared/multiplicity.hpp"

#include <algorithm>
#include <numeric>

#include "support/numeric.hpp"

namespace cornerstat::detail {
namespace {

std::vector<std::size_t> smallest_first(const std::vector<double>& p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t k) { return p_values[k]; });
  return order;
}

}  // namespace

std::vector<double> holm(const std::vector<double>& p_values) {
  std::vector<double> adjusted(p_values.size());
  double left = real(p_values.size());
  double largest = 0;
  for (const std::size_t k : smallest_first(p_values)) {
    largest = std::max(largest, left-- * p_values[k]);
    adjusted[k] = std::min(1.0, largest);
  }
  return adjusted;
}

std::vector<double> benjamini_hochberg(const std::vector<double>& p_values) {
  const auto order = smallest_first(p_values);
  std::vector<double> adjusted(order.size());
  double least = 1;
  for (std::size_t rank = order.size(); rank > 0; --rank) {
    least = std::min(least, real(order.size()) / real(rank) * p_values[order[rank - 1]]);
    adjusted[order[rank - 1]] = least;
  }
  return adjusted;
}

}  // namespace cornerstat::detail
