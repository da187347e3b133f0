#pragma once

#include <array>
#include <boost/math/quadrature/gauss.hpp>

namespace cornerstat::detail {

struct GaussNode {
  double at;
  double weight;
};

/// Gauss and Legendre's rule, exact for polynomials of degree 2 * count - 1. The count is even.
template <unsigned count>
std::array<GaussNode, count> gauss_nodes(double lower, double upper) {
  using Rule = boost::math::quadrature::gauss<double, count>;
  const double half = (upper - lower) / 2;
  std::array<GaussNode, count> nodes{};
  for (std::size_t j = 0; j < count; ++j) {
    const double offset = (j % 2 == 0 ? -1 : 1) * Rule::abscissa()[j / 2];
    nodes[j] = {lower + half * (1 + offset), half * Rule::weights()[j / 2]};
  }
  return nodes;
}

}  // namespace cornerstat::detail
