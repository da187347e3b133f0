#include "null/polygon/cells.hpp"

#include <cmath>

#include "geometry/clip.hpp"
#include "null/polygon/edge_moments.hpp"
#include "support/gauss.hpp"

namespace cornerstat::detail {
namespace {

/// The polygon's density along one axis, weighted for each strip of the other as `sweep_strip`
/// weights points: by 1 - t and t inside the strip, and by 1 below it and above it.
struct StripDensity {
  double low = 0;
  double high = 0;
  double below = 0;
  double above = 0;

  void add(const StripDensity& other, double weight) {
    low += weight * other.low;
    high += weight * other.high;
    below += weight * other.below;
    above += weight * other.above;
  }

  /// R, over the pairs that are not both inside.
  [[nodiscard]] double against(const StripDensity& other) const {
    return below * (other.below + other.low) + low * other.below +
           above * (other.above + other.high) + high * other.above;
  }
};

using Densities = std::vector<StripDensity>;

/// Adds `weight` times the densities on the line at `at`.
void add_densities(const Outline& outline, std::size_t axis, const Cuts& across, double at,
                   double weight, Densities& densities) {
  for (const std::uint32_t index : outline.edges_near(axis, at)) {
    const auto& [from, to, is_boundary] = outline.edges()[index];
    if (!is_boundary || (from[axis] > at) == (to[axis] > at)) {
      continue;
    }
    const double y =
        std::lerp(from[1 - axis], to[1 - axis], (at - from[axis]) / (to[axis] - from[axis]));
    const double sign = (to[axis] > from[axis]) == (axis == 1) ? 1 : -1;  // + on leaving.
    for (std::size_t q = 0; q < densities.size(); ++q) {
      const double t = std::clamp(across.local(q, y), 0.0, 1.0);
      densities[q].add({.low = across.width(q) * t * (1 - t / 2),
                        .high = across.width(q) * t * t / 2,
                        .below = std::min(y, across.line(q)),
                        .above = std::max(0.0, y - across.line(q + 1))},
                       sign * weight / outline.fill());
    }
  }
}

/// Between these places the densities are quadratic.
std::vector<double> density_breaks(const Outline& outline, const Tiling& tiling, std::size_t axis) {
  const Cuts& across = tiling.cuts[1 - axis];
  std::vector<double> breaks;
  for (std::size_t j = 0; j <= tiling.cuts[axis].strips(); ++j) {
    breaks.push_back(tiling.cuts[axis].line(j));
  }
  for (const auto& [from, to, is_boundary] : outline.edges()) {
    breaks.push_back(from[axis]);
    const auto [low, high] = std::minmax(from[1 - axis], to[1 - axis]);
    for (std::size_t q = across.strip_of(low) + 1; is_boundary && across.line(q) < high; ++q) {
      const double share = (across.line(q) - from[1 - axis]) / (to[1 - axis] - from[1 - axis]);
      breaks.push_back(std::lerp(from[axis], to[axis], share));
    }
  }
  std::ranges::sort(breaks);
  breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
  return breaks;
}

/// Adds BR = 2 ∫ (1 - s) ρ(s) ∫^s s' ρ(s'). The inner integrand is cubic and the outer of degree 7,
/// so Gauss's rules of two and four points are exact.
void add_bridges(const Outline& outline, const Tiling& tiling, std::size_t axis,
                 std::vector<double>& bridges, Work work) {
  const Cuts& along = tiling.cuts[axis];
  const Cuts& across = tiling.cuts[1 - axis];
  const std::vector<double> breaks = density_breaks(outline, tiling, axis);
  Densities earlier;
  for (std::size_t j = 0; j + 1 < breaks.size(); ++j) {
    const std::size_t strip = along.strip_of(breaks[j]);
    if (breaks[j] == along.line(strip)) {
      earlier.assign(across.strips(), {});
    }
    const auto up_to = [&](double end) {
      Densities sums = earlier;
      for (const auto [at, weight] : gauss_nodes<2>(breaks[j], end)) {
        add_densities(outline, axis, across, at, weight * along.local(strip, at), sums);
      }
      return sums;
    };
    for (const auto [at, weight] : gauss_nodes<4>(breaks[j], breaks[j + 1])) {
      Densities here(across.strips());
      add_densities(outline, axis, across, at, 2 * weight * (1 - along.local(strip, at)), here);
      const Densities before = up_to(at);
      for (std::size_t q = 0; q < here.size(); ++q) {
        bridges[tiling.cell(axis, strip, q)] += here[q].against(before[q]);
      }
    }
    earlier = up_to(breaks[j + 1]);
    work.advance(0);
  }
}

CellSums polygon_sums(const Outline& outline, const Tiling& tiling, Work work) {
  CellSums sums(tiling.size());
  work.parallel_for(tiling.size(), [&](std::size_t cell) {
    const auto [p, q] = tiling.strips_of(cell);
    const auto& [x, y] = tiling.cuts;
    const std::vector<Edge> edges =
        clipped_edges(outline, {x.line(p), y.line(q)}, {x.line(p + 1), y.line(q + 1)});
    PathMoments<long double> path{};
    for (const Edge& edge : edges) {
      add_moments(path, edge_moments<long double>(edge));
    }
    const double mass = x.width(p) * y.width(q) / outline.fill();
    const long double s = path[2][0] / 2;
    const long double st = path[2][1] / 2;
    const std::array corners{path[1][0] - s - path[1][1] + st, path[1][1] - st, s - st, st};
    for (std::size_t j = 0; j < 4; ++j) {
      sums.moments[cell][j / 2][j % 2] = mass * static_cast<double>(corners[j]);
    }
    sums.within[cell] = (kernel_integral(edges, outline, work) * mass * mass).value();
    work.advance(0);
  });
  add_bridges(outline, tiling, 0, sums.bridges, work);
  add_bridges(outline, tiling, 1, sums.bridges, work);
  return sums;
}

/// With k = 1 - |a - y| the whole axis's factor and c a place clamped into the strip [l, u],
///
///     u - l - |c - clamped y| = k(c, y) - k(l, y)/2 - k(u, y)/2 + (u - l)(k(0, y) + k(1, y))/2.
///
/// So a cell's means are combinations of the whole polygon's. This is the combination of values on
/// the lines for a point below (0), in (1) or above (2) the strip; in it, k(c, y) is left out.
template <class OnLine>
double from_lines(const Cuts& cuts, std::size_t strip, std::size_t side, OnLine on_line) {
  const double lower = on_line(strip) / 2;
  const double upper = on_line(strip + 1) / 2;
  return cuts.width(strip) / 2 * (on_line(0) + on_line(cuts.strips())) +
         (side == 0 ? lower : -lower) + (side == 2 ? upper : -upper);
}

}  // namespace

PolygonCells::PolygonCells(const PolygonKernel& kernel, Tiling tiling, Work work)
    : kernel_(kernel), tiling_(std::move(tiling)), fixed_parts_(tiling_.size()) {
  const CellSums sums = polygon_sums(kernel.outline(), tiling_, work);
  means_ = cell_pair_sums(sums, surroundings(sums, tiling_), tiling_);
  const Cuts& x = tiling_.cuts[0];
  const Cuts& y = tiling_.cuts[1];
  std::vector<std::vector<double>> at_nodes(x.strips() + 1, std::vector<double>(y.strips() + 1));
  for (std::size_t i = 0; i <= x.strips(); ++i) {
    for (std::size_t j = 0; j <= y.strips(); ++j) {
      at_nodes[i][j] = kernel.mean_at({x.line(i), y.line(j)});
    }
  }
  for (std::size_t cell = 0; cell < tiling_.size(); ++cell) {
    const auto strips = tiling_.strips_of(cell);
    for (std::size_t sides = 0; sides < 9; ++sides) {
      fixed_parts_[cell][sides / 3][sides % 3] =
          from_lines(x, strips[0], sides / 3, [&](std::size_t i) {
            return from_lines(y, strips[1], sides % 3,
                              [&](std::size_t j) { return at_nodes[i][j]; });
          });
    }
  }
}

std::vector<double> PolygonCells::point_sums(ColumnsView points,
                                             const std::vector<Surroundings>& around,
                                             Work work) const {
  std::vector<CompensatedSum> totals(tiling_.size());
  std::vector<double> on_lines;
  for (std::size_t i = 0; i < points.size; ++i) {
    const Polygon::Vertex point{points.axis(0)[i], points.axis(1)[i]};
    const std::array own{tiling_.cuts[0].strip_of(point[0]), tiling_.cuts[1].strip_of(point[1])};
    totals[tiling_.cell(0, own[0], own[1])] += kernel_.mean_at(point);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Cuts& cuts = tiling_.cuts[axis];
      on_lines.clear();
      for (Polygon::Vertex moved = point; on_lines.size() <= cuts.strips();) {
        moved[axis] = cuts.line(on_lines.size());
        on_lines.push_back(kernel_.mean_at(moved));
      }
      for (std::size_t strip = 0; strip < cuts.strips(); ++strip) {
        const std::size_t side = own[axis] < strip ? 0 : (own[axis] == strip ? 1 : 2);
        totals[tiling_.cell(axis, strip, own[1 - axis])] +=
            from_lines(cuts, strip, side, [&](std::size_t j) { return on_lines[j]; });
      }
    }
    if (i % 256 == 255) {
      work.advance(0);
    }
  }
  constexpr std::array<StripFunction, 3> sides{{{1, 0, 0, 0, 0}, {0, 1, 1, 0, 0}, {0, 0, 0, 0, 1}}};
  std::vector<double> sums(tiling_.size());
  for (std::size_t cell = 0; cell < sums.size(); ++cell) {
    for (std::size_t j = 0; j < 9; ++j) {
      const double count = std::round(sum_of_product(around[cell], sides[j / 3], sides[j % 3]));
      totals[cell] += count * fixed_parts_[cell][j / 3][j % 3];
    }
    sums[cell] = totals[cell].value();
  }
  return sums;
}

}  // namespace cornerstat::detail
