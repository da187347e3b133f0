#include "null/polygon/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "null/draws.hpp"

namespace cornerstat {
namespace detail {
namespace {

/// For an edge that runs upwards.
double x_at(const Edge& edge, double y) {
  const double share = (y - edge.from[1]) / (edge.to[1] - edge.from[1]);
  return share == 1 ? edge.to[0] : edge.from[0] + share * (edge.to[0] - edge.from[0]);
}

/// An edge that the sweeping line crosses, and the trapezoid that is open to its right.
struct Active {
  const Edge* edge;
  const Edge* partner = nullptr;
  double since = 0;
};

/// Edges may touch at an end, so they are compared halfway up the heights that they share.
bool is_left_of(const Active& a, const Active& b) {
  const double y =
      (std::max(a.edge->from[1], b.edge->from[1]) + std::min(a.edge->to[1], b.edge->to[1])) / 2;
  return x_at(*a.edge, y) < x_at(*b.edge, y);
}

}  // namespace

PolygonSampler::PolygonSampler(const Outline& outline) {
  std::vector<double> ends;
  add_region(outline.edges(), ends);
  picker_ = Picker(std::move(ends));
}

PolygonSampler::PolygonSampler(const std::vector<Piece>& pieces) {
  std::vector<double> ends;
  for (const Piece& piece : pieces) {
    add_region(piece.edges(), ends);
  }
  picker_ = Picker(std::move(ends));
}

// A line sweeps upwards. Between its first and second edge it is inside, between the third and
// fourth again, and so on, and a trapezoid lasts as long as its two edges stay such a pair.
void PolygonSampler::add_region(const std::vector<Edge>& edges, std::vector<double>& ends) {
  std::vector<Edge> rising;
  std::vector<double> levels;
  for (const Edge& edge : edges) {
    if (edge.is_boundary() && edge.from[1] != edge.to[1]) {
      rising.push_back(edge.from[1] < edge.to[1] ? edge : Edge{edge.to, edge.from, edge.weight});
      levels.insert(levels.end(), {edge.from[1], edge.to[1]});
    }
  }
  std::ranges::sort(rising, {}, [](const Edge& e) {
    return std::array{e.from[1], e.from[0], e.to[1], e.to[0]};
  });
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());

  std::vector<Active> active;
  auto next = rising.begin();
  for (const double y : levels) {
    const auto pair_with = [&](Active& left, const Edge* partner) {
      if (left.partner != partner) {
        if (left.partner != nullptr) {
          add_trapezoid(*left.edge, *left.partner, left.since, y, ends);
        }
        left = {left.edge, partner, y};
      }
    };
    const auto has_ended = [y](const Active& entry) { return entry.edge->to[1] <= y; };
    for (Active& entry : active) {
      if (has_ended(entry)) {
        pair_with(entry, nullptr);
      }
    }
    std::erase_if(active, has_ended);
    for (; next != rising.end() && next->from[1] == y; ++next) {
      const Active entry{&*next};
      active.insert(std::upper_bound(active.begin(), active.end(), entry, is_left_of), entry);
    }
    for (std::size_t k = 0; k < active.size(); ++k) {
      pair_with(active[k], k % 2 == 0 ? active[k + 1].edge : nullptr);
    }
  }
}

void PolygonSampler::add_trapezoid(const Edge& left, const Edge& right, double bottom, double top,
                                   std::vector<double>& ends) {
  const auto add = [&](Polygon::Vertex corner, double base, Polygon::Vertex apex) {
    const double area = base * std::abs(apex[1] - corner[1]);
    if (area > 0) {
      ends.push_back((ends.empty() ? 0 : ends.back()) + area * left.weight);
      triangles_.push_back({corner, base, {apex[0] - corner[0], apex[1] - corner[1]}});
    }
  };
  const Polygon::Vertex top_left{x_at(left, top), top};
  const Polygon::Vertex bottom_right{x_at(right, bottom), bottom};
  add({x_at(left, bottom), bottom}, bottom_right[0] - x_at(left, bottom), top_left);
  add(top_left, x_at(right, top) - top_left[0], bottom_right);
}

void PolygonSampler::place(double pick, double& x, double& y) const {
  const Triangle* triangle = &triangles_[picker_(pick)];
  // Two sorted uniforms cut the unit interval into uniform barycentric coordinates.
  const double up = std::min(x, y);
  const double along = std::abs(x - y);
  x = std::clamp(triangle->corner[0] + along * triangle->base + up * triangle->to_apex[0], 0.0,
                 1.0);
  y = std::clamp(triangle->corner[1] + up * triangle->to_apex[1], 0.0, 1.0);
}

}  // namespace detail

Points Polygon::sample(std::size_t n, std::uint64_t seed) const {
  using namespace detail;
  const Execution execution;
  Job job(execution);
  const PolygonSampler sampler(*outline_);
  const Columns unit =
      draw_with(n, 2, {resolve_seed(seed), Purpose::polygon_sample}, Work(job),
                [&](double pick, double* point) { sampler.place(pick, point[0], point[1]); });
  std::vector<double> coordinates(2 * n);
  for (std::size_t k = 0; k < 2; ++k) {
    for (std::size_t i = 0; i < n; ++i) {
      coordinates[2 * i + k] =
          std::lerp(bounds().lower()[k], bounds().upper()[k], unit.view().axis(k)[i]);
    }
  }
  return {2, std::move(coordinates)};
}

}  // namespace cornerstat
