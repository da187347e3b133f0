#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "null/grid/masses.hpp"

// Blocks of cells are halved until the outline only runs along a block's sides, or it is one cell.

namespace cornerstat::detail {
namespace {

using Rings = std::vector<Polygon::Ring>;

/// Sutherland and Hodgman's rule. A vertex between two on one line of an axis is dropped, and with
/// it any spike along the cut.
Rings half_of(const Rings& rings, std::size_t axis, double line, bool is_upper) {
  Rings halves;
  for (const Polygon::Ring& ring : rings) {
    Polygon::Ring half;
    const auto add = [&half](Polygon::Vertex vertex) {
      const auto is_in_line = [&](std::size_t k) {
        return half.back()[k] == vertex[k] && half[half.size() - 2][k] == vertex[k];
      };
      while (half.size() > 1 && (is_in_line(0) || is_in_line(1))) {
        half.pop_back();
      }
      half.push_back(vertex);
    };
    const auto is_kept = [&](Polygon::Vertex v) {
      return is_upper ? v[axis] > line : v[axis] < line;
    };
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Polygon::Vertex &from = ring[i], &to = ring[i + 1 == ring.size() ? 0 : i + 1];
      if (is_kept(from)) {
        add(from);
      }
      if (is_kept(from) != is_kept(to)) {
        Polygon::Vertex met{line, line};
        met[1 - axis] =
            std::lerp(from[1 - axis], to[1 - axis], (line - from[axis]) / (to[axis] - from[axis]));
        add(met);
      }
    }
    if (half.size() > 2) {
      halves.push_back(std::move(half));
    }
  }
  return halves;
}

void check_piece_count(std::size_t count) {
  constexpr std::size_t most_pieces = 200'000;
  if (count > most_pieces) {
    throw InputError(
        fmt::format("the window's edge cuts over {} of the intensity's cells, which is the limit; "
                    "simplify it, or set the cells outside it to 0 and leave it out",
                    most_pieces));
  }
}

struct Cutter {
  using Corner = std::array<std::size_t, 2>;

  void cut(Rings rings, Corner low, Corner high) {
    const Polygon::Vertex lower{lines[0][low[0]], lines[1][low[1]]};
    const Polygon::Vertex upper{lines[0][high[0]], lines[1][high[1]]};
    bool is_crossed = false;
    double area = 0;
    for (const Polygon::Ring& ring : rings) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Polygon::Vertex &from = ring[i], &to = ring[i + 1 == ring.size() ? 0 : i + 1];
        const auto is_on_side = [&](std::size_t k) {
          return from[k] == to[k] && (from[k] == lower[k] || from[k] == upper[k]);
        };
        is_crossed |= !is_on_side(0) && !is_on_side(1);
        area += ((from[0] - lower[0]) + (to[0] - lower[0])) / 2 * (to[1] - from[1]);
      }
    }
    const double whole = (upper[0] - lower[0]) * (upper[1] - lower[1]);
    const std::size_t axis = high[0] - low[0] > high[1] - low[1] ? 0 : 1;
    if (is_crossed && high[axis] - low[axis] > 1) {
      Corner first_high = high;
      Corner second_low = low;
      const std::size_t middle = first_high[axis] = second_low[axis] = (low[axis] + high[axis]) / 2;
      cut(half_of(rings, axis, lines[axis][middle], false), low, first_high);
      return cut(half_of(rings, axis, lines[axis][middle], true), second_low, high);
    }
    const std::size_t width = lines[0].size() - 1;
    if (const double mass = masses[low[1] * width + low[0]]; is_crossed && area > 0 && mass > 0) {
      pieces.push_back({lower, mass / whole, area, std::move(rings)});
      check_piece_count(pieces.size());
      work.advance(0);
    }
    for (std::size_t row = low[1]; (is_crossed || area < whole / 2) && row < high[1]; ++row) {
      std::fill_n(&masses[row * width + low[0]], high[0] - low[0], 0.0);
    }
  }

  const Lines& lines;
  std::vector<double>& masses;
  Work work;
  std::vector<Piece> pieces{};
};

}  // namespace

std::vector<Piece> cut_by(const Outline& outline, const Lines& lines, std::vector<double>& masses,
                          Work work) {
  Rings rings(1);
  for (const Edge& edge : outline.edges()) {
    if (edge.is_boundary()) {
      rings.back().push_back(edge.from);
    } else {
      rings.emplace_back();
    }
  }
  Cutter cutter{lines, masses, work};
  cutter.cut(std::move(rings), {0, 0}, {lines[0].size() - 1, lines[1].size() - 1});
  return std::move(cutter.pieces);
}

}  // namespace cornerstat::detail
