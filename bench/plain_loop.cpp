#include "plain_loop.hpp"

#include <cmath>

double plain_pair_sum(const std::vector<double>& points, std::size_t dim) {
  const std::size_t n = points.size() / dim;
  double sum = 0;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      double product = 1;
      for (std::size_t k = 0; k < dim; ++k) {
        product *= 1 - std::abs(points[i * dim + k] - points[j * dim + k]);
      }
      sum += product;
    }
  }
  return sum;
}
