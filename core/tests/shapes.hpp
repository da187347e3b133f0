#pragma once

#include <numbers>

#include "helpers.hpp"

namespace cornerstat::testing {

inline Polygon::Ring rectangle(double left, double bottom, double right, double top) {
  return {{left, bottom}, {right, bottom}, {right, top}, {left, top}};
}

inline Polygon::Ring star(Random& random, std::size_t vertices, Polygon::Vertex centre,
                          double inner, double outer) {
  Polygon::Ring ring;
  for (std::size_t i = 0; i < vertices; ++i) {
    const double angle = 2 * std::numbers::pi * real(i) / real(vertices);
    const double radius = inner + (outer - inner) * random.uniform();
    ring.push_back({centre[0] + radius * std::cos(angle), centre[1] + radius * std::sin(angle)});
  }
  return ring;
}

/// Concave, with a hole, an island in the hole and a second part.
inline Polygon archipelago(Random& random) {
  return Polygon::from_rings({star(random, 14, {0, 0}, 3, 6), star(random, 7, {0, 0}, 1.5, 2.5),
                              star(random, 5, {0, 0}, 0.3, 0.9), star(random, 6, {9, 3}, 1, 2)});
}

/// A slanted V, 2% of its bounds, with a slit in one arm.
inline Polygon thin_chevron() {
  return Polygon::from_rings({{{0, 0}, {40, 98}, {100, 10}, {100, 12}, {40, 100}, {0, 2}},
                              {{4, 10.3}, {20, 49.5}, {20, 50.5}, {4, 11.3}}});
}

/// The even-odd rule over every edge, which shares nothing with the library's index.
inline bool is_inside(const Polygon& polygon, double x, double y) {
  bool inside = false;
  const auto cross = [&](const Polygon::Ring& ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const auto [a, b] = std::pair{ring[i], ring[(i + 1) % ring.size()]};
      inside ^= (a[0] > x) != (b[0] > x) && y < a[1] + (x - a[0]) * (b[1] - a[1]) / (b[0] - a[0]);
    }
  };
  for (const auto& part : polygon.parts()) {
    cross(part.boundary);
    std::ranges::for_each(part.holes, cross);
  }
  return inside;
}

inline Points by_rejection(Random& random, const Polygon& polygon, std::size_t n) {
  const Box& box = polygon.bounds();
  std::vector<double> coordinates;
  while (coordinates.size() < 2 * n) {
    const double x = std::lerp(box.lower()[0], box.upper()[0], random.uniform());
    const double y = std::lerp(box.lower()[1], box.upper()[1], random.uniform());
    if (is_inside(polygon, x, y)) {
      coordinates.insert(coordinates.end(), {x, y});
    }
  }
  return {2, std::move(coordinates)};
}

}  // namespace cornerstat::testing
