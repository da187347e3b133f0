#include "simulate/jitter.hpp"

#include <algorithm>
#include <cmath>

#include "support/random.hpp"

namespace cornerstat::detail {
namespace {

/// The coordinates of one axis that a recorded value stands for.
struct Cells {
  double step = 0;
  Rounding rounding{};
  double lower = 0;  ///< No cell reaches past these.
  double upper = 0;

  /// With a step of 0 that is x itself.
  [[nodiscard]] double place(double x, double uniform) const {
    const auto [from, to] = step > 0 ? around(x) : std::pair{x, x};
    return std::min(to, from + uniform * (to - from));
  }

  [[nodiscard]] std::pair<double, double> around(double x) const {
    const double below =
        rounding == Rounding::nearest ? step / 2 : (rounding == Rounding::up ? step : 0);
    return {std::max(lower, x - below), std::min(upper, x - below + step)};
  }
};

/// The lattice's first and last positions in the frame, and how many points are at each.
struct Edges {
  double first = 0;
  double last = 0;
  double at_first = 0;
  double at_last = 0;
};

Edges find_edges(PointsView points, std::size_t axis, double step, double lower, double upper) {
  const double origin = points(0, axis);
  constexpr double slack = 0.1;
  Edges edges{.first = origin - step * std::floor((origin - lower) / step + slack),
              .last = origin + step * std::floor((upper - origin) / step + slack)};
  for (std::size_t i = 0; i < points.size(); ++i) {
    edges.at_first += points(i, axis) < edges.first + step / 2 ? 1 : 0;
    edges.at_last += points(i, axis) > edges.last - step / 2 ? 1 : 0;
  }
  return edges;
}

/// The rules differ only in the lengths of the two edge cells, so those decide the likelihood.
Rounding likeliest_rounding(Cells cells, const Edges& edges) {
  const auto log_likelihood = [&](Rounding rounding) {
    cells.rounding = rounding;
    const auto term = [&](double x, double count) {
      const auto [from, to] = cells.around(x);
      return count == 0 ? 0 : count * std::log(std::max(0.0, to - from) / cells.step);
    };
    // Lengths that are equal but for rounding must not decide.
    const double benefit_of_doubt = rounding == Rounding::nearest ? 1e-6 : 0;
    return term(edges.first, edges.at_first) + term(edges.last, edges.at_last) + benefit_of_doubt;
  };
  return std::ranges::max(std::array{Rounding::nearest, Rounding::down, Rounding::up}, {},
                          log_likelihood);
}

Cells find_cells(PointsView points, const Frame& frame, std::size_t axis, double step,
                 Rounding rounding) {
  Cells cells{step, rounding, frame.box().lower()[axis], frame.box().upper()[axis]};
  const Edges edges = find_edges(points, axis, step, cells.lower, cells.upper);
  if (frame.window().estimated()) {
    // The window moves with the points, so the rule makes no difference. But the true edges may cut
    // through the outer cells, and their counts say how much of them was inside.
    const double inner_cells = std::round((edges.last - edges.first) / step) - 1;
    const double inner_points = real(points.size()) - edges.at_first - edges.at_last;
    const auto reach = [&](double count) {
      const double filled =
          inner_points > 0 ? std::min(1.0, count * inner_cells / inner_points) : 1;
      return step * (filled - 0.5);
    };
    return {step, Rounding::nearest, cells.lower - reach(edges.at_first),
            cells.upper + reach(edges.at_last)};
  }
  if (rounding == Rounding::automatic) {
    // A polygon's bounds are not edges that the cells were cut by.
    cells.rounding = is_box(frame.window()) ? likeliest_rounding(cells, edges) : Rounding::nearest;
  }
  return cells;
}

/// A point whose cell barely touches the window stays where it was recorded.
void redraw_until_inside(const Window& window, const std::vector<Cells>& cells, PointsView points,
                         std::size_t point, std::uint64_t seed, double* moved) {
  constexpr std::size_t most_tries = 64;
  const std::size_t dim = points.dim();
  for (Stream stream{seed, Purpose::jitter, 0, point + 1};
       !window.contains(PointsView::row_major(moved, 1, dim), 0); ++stream.axis) {
    draw_uniforms(stream, 0, dim, moved);
    for (std::size_t k = 0; k < dim; ++k) {
      const double recorded = points(point, k);
      moved[k] = stream.axis < most_tries ? cells[k].place(recorded, moved[k]) : recorded;
    }
  }
}

}  // namespace

Jittered jitter(PointsView points, const Frame& frame, const std::vector<double>& steps,
                Rounding rounding, std::uint64_t seed, Work work) {
  const std::size_t dim = points.dim();
  std::vector<Cells> cells(dim);
  std::vector<JitteredAxis> axes;
  for (std::size_t k = 0; k < dim; ++k) {
    if (steps[k] > 0) {
      cells[k] = find_cells(points, frame, k, steps[k], rounding);
      axes.push_back({.axis = k, .step = steps[k], .rounding = cells[k].rounding});
    }
  }
  std::vector<double> moved(points.size() * dim);
  constexpr std::size_t block = std::size_t{1} << 14;
  work.parallel_for(ceil_div(points.size(), block), [&](std::size_t b) {
    std::vector<double> uniforms(std::min(block, points.size() - b * block));
    for (std::size_t k = 0; k < dim; ++k) {
      draw_uniforms({seed, Purpose::jitter, k}, b * block, uniforms.size(), uniforms.data());
      for (std::size_t j = 0; j < uniforms.size(); ++j) {
        const std::size_t i = b * block + j;
        moved[i * dim + k] = cells[k].place(points(i, k), uniforms[j]);
      }
    }
    for (std::size_t i = b * block; !is_box(frame.window()) && i < b * block + uniforms.size();
         ++i) {
      redraw_until_inside(frame.window(), cells, points, i, seed, &moved[dim * i]);
    }
    work.advance(0);
  });
  return {Points(dim, std::move(moved)), std::move(axes)};
}

}  // namespace cornerstat::detail
