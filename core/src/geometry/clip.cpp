#include "geometry/clip.hpp"

#include <algorithm>
#include <cmath>

namespace cornerstat::detail {

// Clamping both coordinates of a closed path into the rectangle leaves its winding number there
// unchanged, so no topology is needed.
std::vector<Edge> clipped_edges(const Outline& outline, Polygon::Vertex lower,
                                Polygon::Vertex upper) {
  std::vector<Edge> edges;
  const auto add = [&edges](Polygon::Vertex from, Polygon::Vertex to, double weight) {
    // A run along a side of the rectangle is one edge.
    if (!edges.empty() && edges.back().to == from && edges.back().from[0] == from[0] &&
        from[0] == to[0] && edges.back().weight == weight) {
      from = edges.back().from;
      edges.pop_back();
    }
    if (from[1] != to[1]) {
      edges.push_back({from, to, weight});
    }
  };
  for (const Edge& edge : outline.edges()) {
    if (!edge.is_boundary() || std::max(edge.from[1], edge.to[1]) <= lower[1] ||
        std::min(edge.from[1], edge.to[1]) >= upper[1]) {
      continue;
    }
    std::array<double, 6> breaks{0, 1};
    for (std::size_t k = 0; k < 4; ++k) {
      const double run = edge.to[k % 2] - edge.from[k % 2];
      const double line = (k < 2 ? lower : upper)[k % 2];
      breaks[2 + k] = run == 0 ? 0 : std::clamp((line - edge.from[k % 2]) / run, 0.0, 1.0);
    }
    std::ranges::sort(breaks);
    const auto at = [&](double t) {
      Polygon::Vertex place{};
      for (std::size_t k = 0; k < 2; ++k) {
        const double x = std::lerp(edge.from[k], edge.to[k], t);
        place[k] = std::clamp((x - lower[k]) / (upper[k] - lower[k]), 0.0, 1.0);
      }
      return place;
    };
    for (std::size_t j = 1; j < breaks.size(); ++j) {
      if (breaks[j - 1] < breaks[j]) {
        add(at(breaks[j - 1]), at(breaks[j]), edge.weight);
      }
    }
  }
  return edges;
}

double share_inside(const Outline& outline, Polygon::Vertex lower, Polygon::Vertex upper) {
  double area = 0;
  for (const Edge& edge : clipped_edges(outline, lower, upper)) {
    area += (edge.from[0] + edge.to[0]) / 2 * (edge.to[1] - edge.from[1]) * edge.weight;
  }
  return std::max(0.0, area) * (upper[0] - lower[0]) * (upper[1] - lower[1]) / outline.fill();
}

}  // namespace cornerstat::detail
