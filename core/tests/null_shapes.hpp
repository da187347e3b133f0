#pragma once

#include <cmath>
#include <numbers>
#include <string>

#include "cornerstat/cornerstat.hpp"
#include "random.hpp"

// Windows that are hard on a law, for the tests and the studies.

namespace cornerstat::testing {

/// With m cells along each axis of the unit cube, from a function of their centres.
template <class Density>
Window unit_intensity(std::size_t dim, std::size_t m, Density density) {
  const auto side = static_cast<double>(m);
  std::vector<double> values(static_cast<std::size_t>(std::pow(side, dim)));
  std::vector<double> centre(dim);
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    for (std::size_t k = 0, rest = cell; k < dim; ++k, rest /= m) {
      centre[k] = (static_cast<double>(rest % m) + 0.5) / side;
    }
    values[cell] = density(centre);
  }
  return Window(Box::unit(dim)).with_intensity({Box::unit(dim), Grid(dim, m), values});
}

inline Polygon::Ring round_ring(std::size_t vertices, Polygon::Vertex centre, double radius) {
  Polygon::Ring ring;
  for (std::size_t i = 0; i < vertices; ++i) {
    const double angle =
        2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(vertices);
    ring.push_back({centre[0] + radius * std::cos(angle), centre[1] + radius * std::sin(angle)});
  }
  return ring;
}

inline std::vector<std::pair<std::string, Window>> hard_nulls() {
  const auto bump = [](const std::vector<double>& at, double centre, double spread) {
    double square = 0;
    for (const double x : at) {
      square += (x - centre) * (x - centre);
    }
    return std::exp(-square / (2 * spread * spread));
  };
  const auto peak = [&](const auto& at) { return 1 + 200 * bump(at, 0.3, 0.03); };
  Random random(1);
  std::vector<Polygon::Part> islands;
  islands.reserve(9);
  for (int k = 0; k < 9; ++k) {
    islands.push_back({round_ring(3, {random.uniform(), random.uniform()}, 0.01 + 0.004 * k)});
  }
  const Polygon cell(round_ring(12, {0.5, 0.5}, 0.45));
  return {
      {"round", cell},
      {"thin", Polygon({{0, 0}, {40, 98}, {100, 10}, {100, 12}, {40, 100}, {0, 2}})},
      {"holed", Polygon::from_rings({round_ring(7, {0, 0}, 1), round_ring(5, {0.1, 0}, 0.7)})},
      {"scattered", Polygon::from_parts(islands)},
      {"peak", unit_intensity(2, 100, peak)},
      {"two towns",
       unit_intensity(
           2, 100, [&](const auto& at) { return bump(at, 0.2, 0.02) + bump(at, 0.7, 0.1) / 10; })},
      {"speckled",
       unit_intensity(2, 40, [&](const auto& /*at*/) { return std::pow(random.uniform(), 8); })},
      {"peak on a line", unit_intensity(1, 200, peak)},
      {"peak in space",
       unit_intensity(3, 20, [&](const auto& at) { return 1 + 50 * bump(at, 0.3, 0.1); })}};
}

}  // namespace cornerstat::testing
