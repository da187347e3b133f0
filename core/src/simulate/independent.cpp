#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "cornerstat/error.hpp"
#include "simulate/processes.hpp"

// Processes whose points do not interact.
namespace cornerstat::detail {
namespace {

/// Calls `propose(point)` until it has accepted `count` points.
template <class Propose>
Coordinates accepted_points(std::size_t count, std::size_t dim, Propose propose) {
  constexpr std::size_t most_refusals = 1'000'000;
  Coordinates points(count * dim);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t refusals = 0; !propose(&points[i * dim]); ++refusals) {
      if (refusals == most_refusals) {
        throw InputError(
            "a million proposed points in a row fell outside the region; it holds almost none of "
            "this process");
      }
    }
  }
  return points;
}

}  // namespace

std::vector<double> shapes_by_axis(const std::vector<double>& shapes, std::size_t dim) {
  if (shapes.size() != 1 && shapes.size() != dim) {
    throw InputError(fmt::format("there are {} Beta shapes for {} axes; give one, or one per axis",
                                 shapes.size(), dim));
  }
  for (const double shape : shapes) {
    checked_positive(shape, "Beta shape");
  }
  return shapes.size() == 1 ? std::vector(dim, shapes[0]) : shapes;
}

double checked_steepness(const process::Trend& process, std::size_t dim) {
  double steepness = 0;
  for (const double slope : process.slopes) {
    steepness += std::abs(slope);
  }
  if (!(steepness <= 2) || process.slopes.size() > dim) {
    throw InputError(
        fmt::format("a trend takes at most one slope for each of the {} axes, and their sizes must "
                    "add up to at most 2, or the density would be negative",
                    dim));
  }
  return steepness;
}

Coordinates draw(const process::Uniform& /*process*/, const Drawing& drawing) {
  return accepted_points(drawing.count(), drawing.site.dim(), [&](double* point) {
    drawing.site.draw_uniform(drawing.random, point);
    return true;
  });
}

Coordinates draw(const process::Poisson& process, const Drawing& drawing) {
  const std::size_t dim = drawing.site.dim();
  const Window& region = process.restriction ? *process.restriction : drawing.site.window();
  if (region.estimated() || region.box()->dim() != dim) {
    throw InputError(fmt::format(
        "the restriction must be a box or a polygon of the window's dimension, {}", dim));
  }
  const auto propose = [&](double* point) {
    drawing.site.draw_uniform(drawing.random, point);
    return !process.restriction || region.contains(PointsView::row_major(point, 1, dim), 0);
  };
  if (drawing.n) {
    return accepted_points(*drawing.n, dim, propose);
  }
  Coordinates kept;
  Coordinates point(dim);
  for (std::size_t left = drawing.count(); left > 0; --left) {
    if (propose(point.data())) {
      kept.insert(kept.end(), point.begin(), point.end());
    }
  }
  return kept;
}

Coordinates draw(const process::Beta& process, const Drawing& drawing) {
  const Site& site = drawing.site;
  const auto a = shapes_by_axis(process.a, site.dim());
  const auto b = process.b.empty() ? a : shapes_by_axis(process.b, site.dim());
  return accepted_points(drawing.count(), site.dim(), [&](double* point) {
    for (std::size_t k = 0; k < site.dim(); ++k) {
      point[k] = site.at(k, drawing.random.beta(a[k], b[k]));
    }
    return site.contains(point);
  });
}

Coordinates draw(const process::Trend& process, const Drawing& drawing) {
  const Site& site = drawing.site;
  const double steepness = checked_steepness(process, site.dim());
  return accepted_points(drawing.count(), site.dim(), [&](double* point) {
    site.draw_uniform(drawing.random, point);
    double density = 1;
    for (std::size_t k = 0; k < process.slopes.size(); ++k) {
      density += process.slopes[k] * ((point[k] - site.box().lower()[k]) / site.side(k) - 0.5);
    }
    return drawing.random.uniform() * (1 + steepness / 2) < density;
  });
}

Coordinates draw(const process::Ar1& process, const Drawing& drawing) {
  const Site& site = drawing.site;
  require_box(site.window(), "an AR(1) copula with uniform margins");
  if (!(std::abs(process.rho) < 1)) {
    throw InputError(fmt::format("rho is {}, and must lie strictly between -1 and 1", process.rho));
  }
  std::vector<double> state(site.dim());
  double innovation = 1;  // The first point comes from the stationary law.
  return accepted_points(drawing.count(), site.dim(), [&](double* point) {
    for (std::size_t k = 0; k < site.dim(); ++k) {
      state[k] = process.rho * state[k] + innovation * drawing.random.normal();
      point[k] = site.at(k, std::erfc(-state[k] / std::numbers::sqrt2) / 2);
    }
    innovation = std::sqrt(1 - process.rho * process.rho);
    return true;
  });
}

}  // namespace cornerstat::detail
