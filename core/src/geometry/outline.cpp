#include "geometry/outline.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "cornerstat/error.hpp"

namespace cornerstat::detail {
namespace {

using Vertex = Polygon::Vertex;

/// Rounding errors in the statistic grow as the fill shrinks, and would show past this.
constexpr double least_fill = 1e-9;

Box bounds_of(const std::vector<Polygon::Part>& parts) {
  std::vector<double> lower(2, HUGE_VAL);
  std::vector<double> upper(2, -HUGE_VAL);
  for (const auto& part : parts) {
    for (const Vertex& vertex : part.boundary) {
      for (std::size_t k = 0; k < 2; ++k) {
        lower[k] = std::min(lower[k], vertex[k]);
        upper[k] = std::max(upper[k], vertex[k]);
      }
    }
  }
  return {lower, upper};
}

}  // namespace

std::vector<Edge> Piece::edges() const {
  std::vector<Edge> all;
  for (const Polygon::Ring& ring : rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      all.push_back({ring[i], ring[(i + 1) % ring.size()], density});
    }
  }
  return all;
}

void check_jaggedness(const std::vector<Polygon::Part>& parts) {
  constexpr double limit = 5e8;
  double vertices = 0;
  double crossings = 0;
  for (std::size_t k = 0; k < 2; ++k) {
    double length = 0;
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    const auto add = [&](const Polygon::Ring& ring) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        length += std::abs(ring[i][k] - ring[(i + 1) % ring.size()][k]);
        least = std::min(least, ring[i][k]);
        most = std::max(most, ring[i][k]);
      }
      vertices += real(ring.size()) / 2;
    };
    for (const auto& part : parts) {
      add(part.boundary);
      std::ranges::for_each(part.holes, add);
    }
    crossings += length / (most - least) / 2;
  }
  if (vertices * crossings > limit) {
    throw InputError(fmt::format(
        "the polygon is too jagged: it has {:.0f} vertices, a typical line crosses {:.0f} edges, "
        "and the limit on their product is {:.0e}; simplify it, or give it as a mask",
        vertices, crossings, limit));
  }
}

Outline::Outline(std::vector<Polygon::Part> parts)
    : parts_(std::move(parts)), bounds_(bounds_of(parts_)) {
  std::vector<const Polygon::Ring*> rings;
  const auto orient = [&](Polygon::Ring& ring, double sign) {
    // ∮ x dy, with the products exact.
    CompensatedSum area;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vertex a = to_unit(ring[i]);
      const Vertex b = to_unit(ring[(i + 1) % ring.size()]);
      area += CompensatedSum(a[0]) * b[1];
      area += CompensatedSum(b[0]) * -a[1];
    }
    if (area.value() * sign < 0) {
      std::reverse(ring.begin() + 1, ring.end());
    }
    fill_ += sign * std::abs(area.value()) / 2;
    rings.push_back(&ring);
  };
  for (auto& part : parts_) {
    orient(part.boundary, 1);
    for (auto& hole : part.holes) {
      orient(hole, -1);
    }
  }
  if (fill_ < least_fill) {
    throw InputError(
        fmt::format("the polygon is nearly empty: it covers {:.2g} of its bounding box, and the "
                    "limit is {}; rotate a thin region to lie along an axis",
                    fill_, least_fill));
  }

  // Visiting the rings back and forth along strips keeps the jumps short, so few lines cross them.
  const double strips = std::ceil(std::sqrt(real(rings.size())));
  std::ranges::stable_sort(rings, {}, [&](const Polygon::Ring* ring) {
    const auto [x, y] = to_unit(ring->front());
    const auto strip = static_cast<int>(y * strips);
    return std::pair{strip, strip % 2 == 0 ? x : -x};
  });
  for (const Polygon::Ring* ring : rings) {
    add_ring(*ring, 1);
  }
  index_edges();
}

Outline::Outline(const std::vector<Piece>& pieces)
    : bounds_(Box::unit(2)),
      fill_(1 / std::ranges::max_element(pieces, {}, &Piece::density)->density) {
  for (const Piece& piece : pieces) {
    for (const Polygon::Ring& ring : piece.rings) {
      add_ring(ring, piece.density * fill_);
    }
  }
  index_edges();
}

void Outline::index_edges() {
  for (std::size_t k = 0; k < 2; ++k) {
    const double lower = bounds_.lower()[k];
    const double upper = bounds_.upper()[k];
    tolerance_[k] = 4 * std::numeric_limits<double>::epsilon() *
                    std::max(std::abs(lower), std::abs(upper)) / (upper - lower);
    std::vector<Slabs::Interval> extents;
    for (const Edge& edge : edges_) {
      extents.push_back({std::min(edge.from[k], edge.to[k]) - tolerance_[k],
                         std::max(edge.from[k], edge.to[k]) + tolerance_[k]});
      crossings_ += edge.is_boundary() ? std::abs(edge.to[k] - edge.from[k]) / 2 : 0;
    }
    slabs_.emplace_back(extents);
  }
}

void Outline::add_ring(const Polygon::Ring& ring, double weight) {
  if (!edges_.empty()) {
    edges_.push_back({.from = edges_.back().to, .to = to_unit(ring[0]), .weight = 0});
  }
  for (std::size_t i = 0; i < ring.size(); ++i) {
    edges_.push_back({to_unit(ring[i]), to_unit(ring[(i + 1) % ring.size()]), weight});
  }
}

Vertex Outline::to_unit(Vertex point) const {
  for (std::size_t k = 0; k < 2; ++k) {
    point[k] = (point[k] - bounds_.lower()[k]) / (bounds_.upper()[k] - bounds_.lower()[k]) +
               0.0;  // Never -0.
  }
  return point;
}

bool Outline::contains(Vertex point) const {
  for (std::size_t k = 0; k < 2; ++k) {
    if (!(point[k] >= bounds_.lower()[k] && point[k] <= bounds_.upper()[k])) {
      return false;
    }
  }
  const auto [x, y] = to_unit(point);
  bool inside = false;
  for (const std::uint32_t index : edges_near(1, y)) {
    const Edge& edge = edges_[index];
    if (!edge.is_boundary()) {
      continue;
    }
    const auto& from = edge.from;
    const auto& to = edge.to;
    const double dx = to[0] - from[0];
    const double dy = to[1] - from[1];
    const double to_the_left = dx * (y - from[1]) - dy * (x - from[0]);
    const auto spans = [&](std::size_t k, double at) {
      return at >= std::min(from[k], to[k]) - tolerance_[k] &&
             at <= std::max(from[k], to[k]) + tolerance_[k];
    };
    if (std::abs(to_the_left) <= std::abs(dx) * tolerance_[1] + std::abs(dy) * tolerance_[0] &&
        spans(0, x) && spans(1, y)) {
      return true;
    }
    // Each crossing of the ray to the right changes sides.
    inside ^= (from[1] > y) != (to[1] > y) && (to_the_left > 0) == (dy > 0);
  }
  return inside;
}

}  // namespace cornerstat::detail
