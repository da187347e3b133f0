#include "simulate/jitter.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/density.hpp"
#include "simulate/rounding.hpp"
#include "support/random.hpp"

namespace cornerstat::detail {
namespace {

/// Under an intensity, equal points go together and share the weighing of their box.
std::vector<std::size_t> visiting_order(PointsView points, const Window& window) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  if (!is_even(window)) {
    std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
      std::size_t k = 0;
      while (k + 1 < points.dim() && points(a, k) == points(b, k)) {
        ++k;
      }
      return points(a, k) < points(b, k);
    });
  }
  return order;
}

/// `moved` comes with the point's first uniforms. A point whose box barely touches the window stays
/// where it was recorded.
void move_inside(const Window& window, const WeighedBox& box, PointsView points, std::size_t point,
                 std::uint64_t seed, double* moved) {
  constexpr std::size_t most_tries = 64;
  const std::size_t dim = points.dim();
  for (std::size_t attempt = 0; attempt <= most_tries; ++attempt) {
    const Stream picks{seed, Purpose::jitter_piece, attempt, point};
    box.place(is_even(window) ? 0 : draw_uniform_pair(picks)[0], moved);
    if (is_box(window) || window.contains(PointsView::row_major(moved, 1, dim), 0)) {
      return;
    }
    draw_uniforms({seed, Purpose::jitter, attempt, point + 1}, 0, dim, moved);
  }
  for (std::size_t k = 0; k < dim; ++k) {
    moved[k] = points(point, k);
  }
}

}  // namespace

Jittered jitter(PointsView points, const Frame& frame, const std::vector<Lattice>& lattices,
                Rounding rounding, std::uint64_t seed, Work work) {
  const std::size_t dim = points.dim();
  const std::vector<AxisCells> cells = rounding_cells(points, frame, lattices, rounding);
  std::vector<JitteredAxis> axes;
  for (std::size_t k = 0; k < dim; ++k) {
    if (lattices[k].step > 0) {
      axes.push_back({.axis = k, .step = lattices[k].step, .rounding = cells[k].rounding});
    }
  }
  std::vector<double> moved(points.size() * dim);
  constexpr std::size_t block = std::size_t{1} << 14;
  const std::size_t blocks = ceil_div(points.size(), block);
  work.parallel_for(blocks, [&](std::size_t b) {
    std::vector<double> uniforms(std::min(block, points.size() - b * block));
    for (std::size_t k = 0; k < dim; ++k) {
      draw_uniforms({seed, Purpose::jitter, k}, b * block, uniforms.size(), uniforms.data());
      for (std::size_t j = 0; j < uniforms.size(); ++j) {
        moved[(b * block + j) * dim + k] = uniforms[j];
      }
    }
  });
  const std::vector<std::size_t> order = visiting_order(points, frame.window());
  work.parallel_for(blocks, [&](std::size_t b) {
    WeighedBox box(frame.window(), dim);
    std::vector<Interval> sides(dim);
    for (std::size_t j = b * block; j < std::min(points.size(), (b + 1) * block); ++j) {
      for (std::size_t k = 0; k < dim; ++k) {
        sides[k] = cells[k].around(points(order[j], k));
      }
      box.move_to(sides);
      move_inside(frame.window(), box, points, order[j], seed, &moved[dim * order[j]]);
    }
    work.advance(0);
  });
  return {Points(dim, std::move(moved)), std::move(axes)};
}

}  // namespace cornerstat::detail
