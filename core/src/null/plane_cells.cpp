#include "null/plane_cells.hpp"

#include <cmath>

namespace cornerstat::detail {
namespace {

/// With k = 1 - |a - y| the whole axis's factor and c a place clamped into the strip [l, u],
///
///     u - l - |c - clamped y| = k(c, y) - k(l, y)/2 - k(u, y)/2 + (u - l)(k(0, y) + k(1, y))/2.
///
/// So a cell's means are combinations of the whole kernel's. This is the combination of values on
/// the lines for a point below (0), in (1) or above (2) the strip; in it, k(c, y) is left out.
template <class OnLine>
double from_lines(const Cuts& cuts, std::size_t strip, std::size_t side, OnLine on_line) {
  const double lower = on_line(strip) / 2;
  const double upper = on_line(strip + 1) / 2;
  return cuts.width(strip) / 2 * (on_line(0) + on_line(cuts.strips())) +
         (side == 0 ? lower : -lower) + (side == 2 ? upper : -upper);
}

}  // namespace

PlaneCells::PlaneCells(const Null& null, Tiling tiling, std::vector<double> means)
    : null_(null),
      tiling_(std::move(tiling)),
      means_(std::move(means)),
      fixed_parts_(tiling_.size()) {
  const Cuts& x = tiling_.cuts[0];
  const Cuts& y = tiling_.cuts[1];
  std::vector<std::vector<double>> at_nodes(x.strips() + 1, std::vector<double>(y.strips() + 1));
  for (std::size_t i = 0; i <= x.strips(); ++i) {
    for (std::size_t j = 0; j <= y.strips(); ++j) {
      at_nodes[i][j] = null.kernel_mean_at(std::array{x.line(i), y.line(j)});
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

std::vector<double> PlaneCells::point_sums(ColumnsView points,
                                           const std::vector<Surroundings>& around,
                                           Work work) const {
  std::vector<CompensatedSum> totals(tiling_.size());
  std::vector<double> on_lines;
  for (std::size_t i = 0; i < points.size; ++i) {
    const Polygon::Vertex point{points.axis(0)[i], points.axis(1)[i]};
    const std::array own{tiling_.cuts[0].strip_of(point[0]), tiling_.cuts[1].strip_of(point[1])};
    totals[tiling_.cell(0, own[0], own[1])] += null_.kernel_mean_at(point);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Cuts& cuts = tiling_.cuts[axis];
      on_lines.clear();
      for (Polygon::Vertex moved = point; on_lines.size() <= cuts.strips();) {
        moved[axis] = cuts.line(on_lines.size());
        on_lines.push_back(null_.kernel_mean_at(moved));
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
