#pragma once

// Departures of middling strength in the unit cube, for the tests and for studies/scales.cpp.

#include <cmath>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include "cornerstat/simulate.hpp"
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

struct Design {
  std::string name;
  std::function<Points(Random& random)> draw;
};

/// Each strength scales with n and the dimension, so that the powers stay between the extremes.
inline std::vector<Design> designs(std::size_t n, std::size_t dim) {
  const auto count = static_cast<double>(n);
  const auto d = static_cast<double>(dim);
  const double root = std::sqrt(count);
  const double spacing = std::pow(count, -1 / d);
  const auto whole = [](double x) { return static_cast<std::size_t>(std::lround(x)); };
  const auto density = [=](double amplitude, double (*shape)(const Place&)) {
    return [=](Random& r) {
      return thinned(r, n, dim, [&](const Place& x) {
        return (1 + amplitude / root * shape(x)) / (1 + amplitude / root);
      });
    };
  };
  const auto clustered = [=](double clusters, double size, double spread,
                             std::optional<double> centre = {}) {
    return [=](Random& r) {
      return with_clusters(r, n, dim, whole(clusters), whole(size), spread, centre);
    };
  };
  const auto inhibited = [=](const Process& process) {
    return [=](Random& r) {
      const auto seed = static_cast<std::uint64_t>(r.uniform() * 1e15);
      return simulate(process, Box::unit(dim), {.n = n, .seed = seed, .execution = {.threads = 1}})
          .points;
    };
  };
  // The radius of a ball of that volume, in two or three dimensions.
  const auto radius = [=](double volume) {
    return std::pow(volume / std::numbers::pi / (dim == 2 ? 1 : 4.0 / 3), 1 / d);
  };
  constexpr double turn = 2 * std::numbers::pi;
  return {
      {"linear trend", density(4.6, [](const Place& x) { return 2 * x[0] - 1; })},
      {"diagonal trend", density(6.5, [](const Place& x) { return x[0] + x[1] - 1; })},
      {"more near the edges",
       density(5.5,
               [](const Place& x) { return (std::cos(turn * x[0]) + std::cos(turn * x[1])) / 2; })},
      {"waves along an axis", density(6, [](const Place& x) { return std::sin(3 * turn * x[0]); })},
      {"waves across the axes", density(6,
                                        [](const Place& x) {
                                          return std::sin(3 * turn * (x[0] + x[1]) /
                                                          std::numbers::sqrt2);
                                        })},
      {"one hot spot", clustered(1, root, 0.05, 0.35)},
      {"one hole", [=](Random& r) { return with_hole(r, n, dim, radius(1.2 / root), 0.4); }},
      {"tight pairs", clustered(0.5 * root, 2, spacing / 20)},
      {"triples", clustered(0.8 * root, 3, spacing / 5)},
      {"clusters of eight", clustered(0.3 * root, 8, 0.6 * spacing)},
      {"hard core", inhibited(process::HardCore{radius(24 / (count * count))})},
      {"Strauss", inhibited(process::Strauss{radius(1 / count), 1 - 4.5 / root, 10})}};
}

}  // namespace cornerstat::testing
