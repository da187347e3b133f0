#pragma once

// Departures from randomness in the unit cube, for the tests and the studies.

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include "random.hpp"

namespace cornerstat::testing {

using Place = std::vector<double>;

/// Independent points whose density is in proportion to `keep`, which is at most 1.
inline Points thinned(Random& random, std::size_t n, std::size_t dim,
                      const std::function<double(const Place&)>& keep) {
  std::vector<double> coordinates;
  for (Place place(dim); coordinates.size() < n * dim;) {
    std::ranges::generate(place, [&] { return random.uniform(); });
    if (random.uniform() < keep(place)) {
      coordinates.insert(coordinates.end(), place.begin(), place.end());
    }
  }
  return {dim, coordinates};
}

/// Uniform points, of which the first `clusters` × `size` are in Gaussian clusters. One cluster is
/// at `centre` on every axis if that is given; the others are anywhere, and wrap round the edges.
inline Points with_clusters(Random& random, std::size_t n, std::size_t dim, std::size_t clusters,
                            std::size_t size, double spread, std::optional<double> centre = {}) {
  Place parent(dim);
  return tabulate(n, dim, [&](std::size_t i, std::size_t k) {
    if (i >= clusters * size) {
      return random.uniform();
    }
    parent[k] = i % size != 0 ? parent[k] : centre ? *centre : random.uniform();
    const double x = parent[k] + spread * random.normal();
    return x - std::floor(x);
  });
}

inline Points with_hole(Random& random, std::size_t n, std::size_t dim, double radius,
                        double centre) {
  return thinned(random, n, dim, [&](const Place& place) {
    double squares = 0;
    for (const double x : place) {
      squares += (x - centre) * (x - centre);
    }
    return squares < radius * radius ? 0 : 1;
  });
}

}  // namespace cornerstat::testing
