#include "null/polygon/fading.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>

// With (u, v) the step from a place a to the boundary, s and t their signs, and e the kernel on one
// axis, Green's theorem gives
//
//     area g(a) = σ ∮ s (1 - e(u)) e(v) dy,      area² c = σ² ∮ [∮ s t (1 - e(u))(1 - e(v)) dy]
//     dx_a.
//
// Along a stretch of the boundary that stays in one quadrant around a, the kernel is its value at
// the nearest corner of the stretch's bounds times one that does not depend on a. So a place visits
// only the stretches that the two lines through it cross. The inner integral is exact. The outer
// one is by Gauss's rule between the places where a passes a vertex, as it is smooth there.

namespace cornerstat::detail {
namespace {

/// The mean of an exponential between two values, whose logs are `gap` apart.
double mean_between(double first, double second, double gap) {
  if (std::abs(gap) > 0.1) {
    return (first - second) / gap;
  }
  const double q = gap * gap;  // tanh(gap/2) / (gap/2)
  return (first + second) / 2 *
         (1 - q * (1.0 / 12 - q * (1.0 / 120 - q * (17.0 / 20160 - q * 31.0 / 362880))));
}

Polygon::Vertex part_way(const Edge& edge, double share) {
  return {edge.from[0] + share * (edge.to[0] - edge.from[0]),
          edge.from[1] + share * (edge.to[1] - edge.from[1])};
}

}  // namespace

PolygonFading::PolygonFading(const Outline& outline, Fading fading)
    : fading_(std::move(fading)), area_(outline.fill() * fading_.sides[0] * fading_.sides[1]) {
  const auto scaled = [this](Vertex v) {
    return Vertex{v[0] * fading_.sides[0], v[1] * fading_.sides[1]};
  };
  for (const Edge& edge : outline.edges()) {
    if (edge.is_boundary) {
      edges_.push_back({scaled(edge.from), scaled(edge.to)});
    }
  }
  stretches_.resize(2 * edges_.size());
  integrals_.resize(4 * stretches_.size() * fading_.size());
  for (std::size_t stretch = stretches_.size(); stretch-- > 1;) {
    add_stretch(stretch);
  }
}

void PolygonFading::add_stretch(std::size_t stretch) {
  Stretch& own = stretches_[stretch];
  const auto include = [&own](Vertex least, Vertex most) {
    for (std::size_t k = 0; k < 2; ++k) {
      own.corners[0][k] = std::min({own.corners[0][k], least[k], most[k]});
      own.corners[1][k] = std::max({own.corners[1][k], least[k], most[k]});
    }
  };
  const auto corner_of = [](const Stretch& of, std::size_t corner) {
    return Vertex{of.corners[corner % 2][0], of.corners[corner / 2][1]};
  };
  const std::size_t count = fading_.size();
  if (stretch >= edges_.size()) {
    const Edge& edge = edges_[stretch - edges_.size()];
    include(edge.from, edge.to);
    own.rise = edge.to[1] - edge.from[1];
    for (std::size_t corner = 0; corner < 4; ++corner) {
      const auto [x, y, both] = along(edge.from, edge.to, corner_of(own, corner), true);
      for (std::size_t j = 0; j < count; ++j) {
        integrals_[(4 * stretch + corner) * count + j] = {x[j], y[j], both[j]};
      }
    }
    return;
  }
  for (const std::size_t half : {2 * stretch, 2 * stretch + 1}) {
    include(stretches_[half].corners[0], stretches_[half].corners[1]);
    own.rise += stretches_[half].rise;
  }
  std::array<ByScale, 2> kernel{};
  for (std::size_t k = 0; k < 8; ++k) {
    const std::size_t half = 2 * stretch + k / 4;
    const std::size_t corner = k % 4;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      fading_.at(std::abs(corner_of(own, corner)[axis] - corner_of(stretches_[half], corner)[axis]),
                 kernel[axis].data());
    }
    for (std::size_t j = 0; j < count; ++j) {
      const FromCorner& part = integrals_[(4 * half + corner) * count + j];
      FromCorner& sum = integrals_[(4 * stretch + corner) * count + j];
      sum = {sum.x + part.x * kernel[0][j], sum.y + part.y * kernel[1][j],
             sum.both + part.both * kernel[0][j] * kernel[1][j]};
    }
  }
}

/// The three integrals of `FromCorner` from any place, for a segment in one quadrant around it.
std::array<PolygonFading::ByScale, 3> PolygonFading::along(Vertex from, Vertex to, Vertex place,
                                                           bool needs_x) const {
  const std::array distances{std::abs(from[0] - place[0]), std::abs(to[0] - place[0]),
                             std::abs(from[1] - place[1]), std::abs(to[1] - place[1])};
  std::array<ByScale, 4> e;
  for (std::size_t k = 0; k < 4; ++k) {
    fading_.at(distances[k], e[k].data());
  }
  const double rise = to[1] - from[1];
  std::array<ByScale, 3> integrals;
  for (std::size_t j = 0; j < fading_.size(); ++j) {
    const double across = (distances[1] - distances[0]) / fading_.scales[j];
    const double up = (distances[3] - distances[2]) / fading_.scales[j];
    integrals[0][j] = needs_x ? rise * mean_between(e[0][j], e[1][j], across) : 0;
    integrals[1][j] = rise * mean_between(e[2][j], e[3][j], up);
    integrals[2][j] = rise * mean_between(e[0][j] * e[2][j], e[1][j] * e[3][j], across + up);
  }
  return integrals;
}

template <bool for_mean>
void PolygonFading::add_edge(const Edge& edge, Vertex place, ByScale& totals) const {
  std::array<double, 4> cuts{0, 0, 0, 1};
  for (std::size_t k = 0; k < 2; ++k) {
    const double run = edge.to[k] - edge.from[k];
    cuts[k + 1] = run == 0 ? 0 : std::clamp((place[k] - edge.from[k]) / run, 0.0, 1.0);
  }
  std::ranges::sort(cuts);
  for (std::size_t piece = 0; piece < 3; ++piece) {
    const Vertex from = part_way(edge, cuts[piece]);
    const Vertex to = part_way(edge, cuts[piece + 1]);
    if (from[1] != to[1]) {
      const auto side = [&](std::size_t k) { return from[k] + to[k] < 2 * place[k] ? -1.0 : 1.0; };
      const auto [x, y, both] = along(from, to, place, for_mean);
      for (std::size_t j = 0; j < fading_.size(); ++j) {
        totals[j] += for_mean ? side(0) * side(1) * (to[1] - from[1] - x[j] - y[j] + both[j])
                              : side(0) * (y[j] - both[j]);
      }
    }
  }
}

/// Adds the inner integral for c, or else that for g.
template <bool for_mean>
void PolygonFading::integrate(std::size_t stretch, Vertex place, ByScale& totals) const {
  const auto& [corners, rise] = stretches_[stretch];
  const std::array is_past{corners[0][0] >= place[0], corners[0][1] >= place[1]};
  if ((!is_past[0] && corners[1][0] > place[0]) || (!is_past[1] && corners[1][1] > place[1])) {
    if (stretch >= edges_.size()) {
      return add_edge<for_mean>(edges_[stretch - edges_.size()], place, totals);
    }
    integrate<for_mean>(2 * stretch, place, totals);
    return integrate<for_mean>(2 * stretch + 1, place, totals);
  }
  std::array<ByScale, 2> e;
  for (std::size_t k = 0; k < 2; ++k) {
    fading_.at(std::abs(corners[is_past[k] ? 0 : 1][k] - place[k]), e[k].data());
  }
  const std::size_t corner = (is_past[0] ? 0 : 1) + (is_past[1] ? 0 : 2);
  const double sign = (is_past[0] ? 1 : -1) * (is_past[1] || !for_mean ? 1 : -1);
  const FromCorner* own = &integrals_[(4 * stretch + corner) * fading_.size()];
  for (std::size_t j = 0; j < fading_.size(); ++j) {
    const double on_y = e[1][j] * (own[j].y - e[0][j] * own[j].both);
    totals[j] += sign * (for_mean ? rise - e[0][j] * own[j].x - on_y : on_y);
  }
}

Columns PolygonFading::means_at(ColumnsView points) const {
  Columns means(points.size, fading_.size());
  for (std::size_t i = 0; i < points.size; ++i) {
    ByScale totals{};
    integrate<false>(
        1, {points.axis(0)[i] * fading_.sides[0], points.axis(1)[i] * fading_.sides[1]}, totals);
    for (std::size_t j = 0; j < fading_.size(); ++j) {
      means.axis(j)[i] = totals[j] * fading_.scales[j] / area_;
    }
  }
  return means;
}

double PolygonFading::cost() const { return 300 * std::log2(real(edges_.size())); }

/// The outer integral along a segment, halved until Gauss's and Kronrod's rules agree.
PolygonFading::ByScale PolygonFading::mean_along(Vertex from, Vertex to, int depth) const {
  using Kronrod = boost::math::quadrature::gauss_kronrod<double, 15>;
  using Gauss = boost::math::quadrature::gauss<double, 7>;
  ByScale fine{};
  ByScale coarse{};
  for (std::size_t node = 1; node < 16; ++node) {
    const std::size_t k = node / 2;
    ByScale inner{};
    const double share = 0.5 + Kronrod::abscissa()[k] * (node % 2 == 0 ? -0.5 : 0.5);
    integrate<true>(1, part_way({from, to}, share), inner);
    for (std::size_t j = 0; j < fading_.size(); ++j) {
      fine[j] += inner[j] * Kronrod::weights()[k] / 2;
      coarse[j] += k % 2 == 0 ? inner[j] * Gauss::weights()[k / 2] / 2 : 0;
    }
  }
  bool is_settled = true;  // Kronrod's error is far below their difference.
  for (std::size_t j = 0; j < fading_.size(); ++j) {
    is_settled &= std::abs(fine[j] - coarse[j]) < 1e-10 * fading_.sides[1];
    fine[j] *= to[0] - from[0];
  }
  if (is_settled || depth == 20) {
    return fine;
  }
  const Vertex middle = part_way({from, to}, 0.5);
  const ByScale first = mean_along(from, middle, depth + 1);
  const ByScale second = mean_along(middle, to, depth + 1);
  std::ranges::transform(first, second, fine.begin(), std::plus());
  return fine;
}

std::vector<double> PolygonFading::means(Work work) const {
  std::array<std::vector<double>, 2> lines;
  for (std::size_t k = 0; k < 2; ++k) {
    std::ranges::transform(edges_, std::back_inserter(lines[k]),
                           [k](const Edge& e) { return e.from[k]; });
    std::ranges::sort(lines[k]);
    lines[k].erase(std::unique(lines[k].begin(), lines[k].end()), lines[k].end());
  }
  std::vector<ByScale> by_edge(edges_.size());
  work.parallel_for(edges_.size(), [&](std::size_t index) {
    const Edge& edge = edges_[index];
    std::vector<double> cuts{0, 1};
    for (std::size_t k = 0; k < 2; ++k) {
      const auto [least, most] = std::minmax(edge.from[k], edge.to[k]);
      for (auto line = std::ranges::upper_bound(lines[k], least);
           line < lines[k].end() && *line < most; ++line) {
        cuts.push_back((*line - edge.from[k]) / (edge.to[k] - edge.from[k]));
      }
    }
    std::ranges::sort(cuts);
    const auto add = [&](double start, double end) {
      std::ranges::transform(by_edge[index],
                             mean_along(part_way(edge, start), part_way(edge, end), 0),
                             by_edge[index].begin(), std::plus());
      work.advance(0);
    };
    // Each piece may have layers at its ends as thin as the finest scale, which a rule could miss.
    const double thinnest =
        30 * fading_.scales.back() /
        (std::abs(edge.to[0] - edge.from[0]) + std::abs(edge.to[1] - edge.from[1]));
    for (std::size_t k = 1; edge.from[0] != edge.to[0] && k < cuts.size(); ++k) {
      double start = cuts[k - 1];
      double end = cuts[k];
      for (double layer = thinnest; 3 * layer < end - start; layer *= 4) {
        add(start, start + layer);
        add(end - layer, end);
        start += layer;
        end -= layer;
      }
      add(start, end);
    }
  });
  std::vector<double> means(fading_.size());
  for (std::size_t j = 0; j < means.size(); ++j) {
    CompensatedSum total;
    std::ranges::for_each(by_edge, [&](const ByScale& part) { total += part[j]; });
    means[j] = total.value() * std::pow(fading_.scales[j] / area_, 2);
  }
  return means;
}

}  // namespace cornerstat::detail
