#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "simulate/processes.hpp"

namespace cornerstat::detail {
namespace {

/// Keeps n of the points, in random order.
void keep_at_random(Coordinates& points, std::size_t n, std::size_t dim, Generator& random) {
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t chosen = i + random.below(points.size() / dim - i);
    for (std::size_t k = 0; k < dim; ++k) {
      std::swap(points[i * dim + k], points[chosen * dim + k]);
    }
  }
  points.resize(n * dim);
}

/// Parents fill the window's bounds grown by the clusters' `reach`, so the edges are no thinner
/// than the middle. `scatter(offset)` draws a child's place relative to its parent.
template <class Scatter>
Coordinates clustered(const process::Clusters& process, double reach, const Drawing& drawing,
                      Scatter scatter) {
  const Site& site = drawing.site;
  const std::size_t dim = site.dim();
  const double parents =
      checked_positive(process.parents, "mean number of parents") * site.grown_volume(reach);
  const double wanted = real(drawing.n.value_or(0));
  const double offspring =
      checked_positive(process.offspring.value_or(std::max(10.0, wanted / process.parents)),
                       "mean number of offspring");
  const double work = parents * (1 + offspring) * real(dim);
  if (work > max_pattern_coordinates) {
    throw InputError(
        fmt::format("these clusters need about {:.2g} points in and around the window, which is "
                    "too many; make them fewer or smaller",
                    parents * offspring));
  }
  Coordinates parent(dim);
  Coordinates child(dim);
  const double tries = std::clamp(1e7 / work, 20.0, 10'000.0);
  for (int attempt = 0; attempt < tries; ++attempt) {
    Coordinates points;
    for (std::size_t left = drawing.random.poisson(parents); left > 0; --left) {
      for (std::size_t k = 0; k < dim; ++k) {
        parent[k] =
            site.box().lower()[k] - reach + (site.side(k) + 2 * reach) * drawing.random.uniform();
      }
      for (std::size_t children = drawing.random.poisson(offspring); children > 0; --children) {
        scatter(child);
        std::ranges::transform(child, parent, child.begin(), std::plus());
        if (site.contains(child.data())) {
          points.insert(points.end(), child.begin(), child.end());
        }
      }
    }
    if (real(points.size()) >= wanted * real(dim)) {
      if (drawing.n) {
        keep_at_random(points, *drawing.n, dim, drawing.random);
      }
      return points;
    }
  }
  throw InputError(
      fmt::format("these clusters put {:.4g} points in the window on average, and {:.0f} tries "
                  "never gave {}; raise the number of parents or offspring",
                  process.parents * offspring, tries, wanted));
}

}  // namespace

Coordinates draw(const process::Matern& process, const Drawing& drawing) {
  const double radius = drawing.length(process.radius, 0.08, "radius");
  return clustered(process, radius, drawing, [&](Coordinates& offset) {
    double squares = 0;
    for (double& x : offset) {
      x = drawing.random.normal();
      squares += x * x;
    }
    const double length = radius * std::pow(drawing.random.uniform(), 1 / real(offset.size()));
    for (double& x : offset) {
      x *= length / std::sqrt(squares);
    }
  });
}

Coordinates draw(const process::Thomas& process, const Drawing& drawing) {
  const double sigma = drawing.length(process.sigma, 0.04, "standard deviation");
  // Parents beyond 6σ would add under 1e-9 of the density at an edge.
  return clustered(process, 6 * sigma, drawing, [&](Coordinates& offset) {
    std::ranges::generate(offset, [&] { return sigma * drawing.random.normal(); });
  });
}

}  // namespace cornerstat::detail
