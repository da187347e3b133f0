#pragma once

#include <cmath>
#include <numbers>
#include <random>
#include <vector>

#include "cornerstat/points.hpp"

namespace cornerstat::testing {

/// Test data comes from another generator than the library's.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform() { return (static_cast<double>(engine_() >> 12) + 0.5) * 0x1p-52; }
  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::sin(2 * std::numbers::pi * uniform());
  }
  std::size_t below(std::size_t count) { return engine_() % count; }

  Points points(std::size_t n, std::size_t dim) {
    std::vector<double> coordinates(n * dim);
    for (double& x : coordinates) {
      x = uniform();
    }
    return {dim, std::move(coordinates)};
  }

  std::vector<std::size_t> permutation(std::size_t n) {
    std::vector<std::size_t> order(n);
    for (std::size_t i = 0; i < n; ++i) {
      order[i] = i;
      std::swap(order[i], order[below(i + 1)]);
    }
    return order;
  }

 private:
  std::mt19937_64 engine_;
};

/// Points with the coordinates `coordinate(point, axis)`.
template <class Coordinate>
Points tabulate(std::size_t n, std::size_t dim, Coordinate coordinate) {
  std::vector<double> coordinates;
  coordinates.reserve(n * dim);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < dim; ++k) {
      coordinates.push_back(coordinate(i, k));
    }
  }
  return {dim, std::move(coordinates)};
}

}  // namespace cornerstat::testing
