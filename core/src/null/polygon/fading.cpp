#include "null/polygon/fading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "cornerstat/error.hpp"
#include "null/polygon/edge_pairs.hpp"
#include "support/even_bins.hpp"
#include "support/flush_to_zero.hpp"

// With (u, v) the step from a place a to the boundary, s and t their signs, and e the kernel on one
// axis, Green's theorem gives
//
//     area g(a) = σ ∮ s (1 - e(u)) e(v) dy,
//     area² c = σ² ∮∮ s t (1 - e(u))(1 - e(v)) dy dx_a.
//
// Along a chain of the boundary that stays in one quadrant around a, the kernel is its value at
// the nearest corner of the chain's bounds times one that does not depend on a. So a place visits
// only the chains that the two lines through it cross. Likewise two chains whose bounds are
// apart on both axes are done at once, and others are halved down to single edges.

namespace cornerstat::detail {
namespace {

/// The mean of an exponential between two values, whose logs are `gap` apart.
template <class Real>
Real mean_between(Real first, Real second, double gap) {
  if (std::abs(gap) > near_gap) {
    return (first - second) / gap;
  }
  const Real q = Real(gap) * gap;
  const auto& c = near_series;
  return (first + second) / 2 * (c[0] + q * (c[1] + q * (c[2] + q * (c[3] + q * c[4]))));
}

/// The same over a triangle, with the logs of the second and third values that far below the first.
template <class Real>
Real mean_among(const std::array<Real, 3>& values, double near, double far) {
  if (far > 0.1) {
    return 2 *
           (mean_between(values[0], values[1], near) -
            mean_between(values[1], values[2], far - near)) /
           far;
  }
  // 2 Σ h_k(-near, -far) / (k + 2)!, with h_k the complete symmetric polynomial.
  Real total = 1;
  double power = 1;
  double symmetric = 1;
  for (const double factor : {1 / 3.0, 1 / 12.0, 1 / 60.0, 1 / 360.0, 1 / 2520.0, 1 / 20160.0,
                              1 / 181440.0, 1 / 1814400.0}) {
    power *= -near;
    symmetric = power - far * symmetric;
    total += factor * symmetric;
  }
  return values[0] * total;
}

/// The points' indices, nearly in order along an axis.
std::vector<std::uint32_t> order_along(ColumnsView points, std::size_t axis) {
  const EvenBins bins(0, 1, points.size);
  const auto bin = [&](std::size_t i) { return bins.nearest(points.axis(axis)[i]); };
  std::vector<std::uint32_t> starts(points.size + 1);
  for (std::size_t i = 0; i < points.size; ++i) {
    ++starts[bin(i) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> order(points.size);
  for (std::size_t i = 0; i < points.size; ++i) {
    order[starts[bin(i)]++] = static_cast<std::uint32_t>(i);
  }
  return order;
}

void check_affordable(const Outline& outline) {
  constexpr double most_vertices = 3e5;
  constexpr double most_pairs = 2e7;
  const double vertices = real(outline.edges().size());
  if (vertices > most_vertices || vertices * outline.crossings() > most_pairs) {
    throw InputError(fmt::format(
        "the window is too jagged for scales: {} has {:.0f} vertices, a typical line crosses "
        "{:.0f} "
        "edges, and the limits are {:.0f} vertices and {:.0e} for their product; simplify it{}",
        outline.parts().empty() ? "cut by the intensity's cells it" : "it", vertices,
        outline.crossings(), most_vertices, most_pairs,
        outline.parts().empty() ? ", or use larger cells" : ", or give it as a mask"));
  }
}

}  // namespace

PolygonFading::PolygonFading(const Outline& outline, Fading fading)
    : path_{std::move(fading)},
      area_(outline.fill() * path_.fading.sides[0] * path_.fading.sides[1]),
      cost_(100 * outline.crossings() * std::log2(real(outline.edges().size()))) {
  check_affordable(outline);
  for (std::size_t j = path_.fading.size(); j-- > 0;) {
    path_.rates[j] = 1 / path_.fading.scales[j];
    path_.squares_end[j] = j + 1 < path_.fading.size() && path_.fading.is_square(j + 1)
                               ? path_.squares_end[j + 1]
                               : j + 1;
  }
  const auto scaled = [this](Vertex v) {
    return Vertex{v[0] * path_.fading.sides[0], v[1] * path_.fading.sides[1]};
  };
  for (const Edge& edge : outline.edges()) {
    if (edge.is_boundary()) {
      path_.edges.push_back({scaled(edge.from), scaled(edge.to), edge.weight});
    }
  }
  path_.chains.resize(2 * path_.edges.size());
  for (std::size_t chain = path_.chains.size(); chain-- > 1;) {
    Chain& own = path_.chains[chain];
    for (std::size_t k = 0; k < 2; ++k) {
      if (chain >= path_.edges.size()) {
        const Edge& edge = path_.edges[chain - path_.edges.size()];
        std::tie(own.corners[0][k], own.corners[1][k]) = std::minmax(edge.from[k], edge.to[k]);
        own.travel[k] = (static_cast<Extended>(edge.to[k]) - edge.from[k]) * edge.weight;
      } else {
        const Chain &a = path_.chains[2 * chain], &b = path_.chains[2 * chain + 1];
        own.corners[0][k] = std::min(a.corners[0][k], b.corners[0][k]);
        own.corners[1][k] = std::max(a.corners[1][k], b.corners[1][k]);
        own.travel[k] = a.travel[k] + b.travel[k];
      }
    }
  }
  const Integrals<double> by_rise = integrals_along<double>(1);
  path_.factors.resize(2 * by_rise.size());
  for (std::size_t k = 0; k < by_rise.size(); ++k) {
    const double sign = k / path_.fading.size() % 2 == 0 ? 1 : -1;  // Even corners are on the left.
    path_.factors[2 * k] = sign * by_rise[k].y;
    path_.factors[2 * k + 1] = -sign * by_rise[k].both;
  }
}

template <class Real, std::size_t count, class Visit>
void PolygonFading::for_each_scale(const std::array<double, count>& distances, Visit visit) const {
  for (std::size_t j = 0; j < path_.fading.size();) {
    std::array<Real, count> values{};
    for (std::size_t k = 0; k < count; ++k) {
      using std::exp;
      values[k] = exp(-Real(distances[k]) * path_.rates[j]);
    }
    for (const std::size_t end = path_.squares_end[j]; j < end; ++j) {
      visit(j, values);
      for (Real& value : values) {
        value *= value;
      }
    }
  }
}

template <class Real>
PolygonFading::Integrals<Real> PolygonFading::integrals_along(std::size_t axis) const {
  [[maybe_unused]] const FlushToZero flushing{};
  const std::size_t count = path_.fading.size();
  Integrals<Real> integrals(4 * path_.chains.size() * count);
  for (std::size_t index = 4 * path_.chains.size(); index-- > 4;) {
    const std::size_t chain = index / 4;
    const Vertex corner = path_.chains[chain].corner(index % 4);
    const auto apart = [&](Vertex place, std::size_t k) { return std::abs(place[k] - corner[k]); };
    FromCorner<Real>* sums = &integrals[index * count];
    if (chain >= path_.edges.size()) {
      const Edge& edge = path_.edges[chain - path_.edges.size()];
      const std::array d{apart(edge.from, 0), apart(edge.to, 0), apart(edge.from, 1),
                         apart(edge.to, 1)};
      const auto travel = static_cast<Real>(path_.chains[chain].travel[axis]);
      for_each_scale<Real>(d, [&](std::size_t j, const auto& e) {
        const double across = (d[1] - d[0]) * path_.rates[j];
        const double up = (d[3] - d[2]) * path_.rates[j];
        sums[j] = {travel * mean_between(e[0], e[1], across), travel * mean_between(e[2], e[3], up),
                   travel * mean_between(e[0] * e[2], e[1] * e[3], across + up)};
      });
      continue;
    }
    for (const std::size_t half : {2 * chain, 2 * chain + 1}) {
      const Vertex inner = path_.chains[half].corner(index % 4);
      const FromCorner<Real>* parts = &integrals[(4 * half + index % 4) * count];
      for_each_scale<Real>(
          std::array{apart(inner, 0), apart(inner, 1)}, [&](std::size_t j, const auto& e) {
            sums[j] = {sums[j].x + parts[j].x * e[0], sums[j].y + parts[j].y * e[1],
                       sums[j].both + parts[j].both * e[0] * e[1]};
          });
    }
  }
  return integrals;
}

Columns PolygonFading::means_at(ColumnsView points, Work work) const {
  constexpr std::size_t band = 256;  // Whose totals stay in the first cache.
  const std::size_t count = path_.fading.size();
  Columns means(points.size, count);
  work.parallel_for(ceil_div(points.size, block()), [&](std::size_t b) {
    const ColumnsView own = points.slice(b * block(), block());
    const Buffer<double> rows(own.size * count);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const std::vector<std::uint32_t> order = order_along(own, axis);
      work.parallel_for(ceil_div(own.size, band), [&](std::size_t k) {
        [[maybe_unused]] const FlushToZero flushing{};
        add_chain_terms(path_, axis, own,
                        std::span(order).subspan(k * band, std::min(band, own.size - k * band)),
                        rows.data());
        work.advance(0);
      });
    }
    for (std::size_t j = 0; j < count; ++j) {
      const double factor = path_.fading.scales[j] / area_;
      for (std::size_t i = 0; i < own.size; ++i) {
        means.axis(j)[b * block() + i] = rows.data()[i * count + j] * factor;
      }
    }
  });
  return means;
}

/// Each of the two in turn is the outer one.
template <class Real>
void PolygonFading::add_edge_pair(const Edge& a, const Edge& b, Totals<Real>& totals) const {
  const double measure = ((a.to[0] - a.from[0]) * (b.to[1] - b.from[1]) +
                          (b.to[0] - b.from[0]) * (a.to[1] - a.from[1])) *
                         a.weight * b.weight / (&a == &b ? 2 : 1);
  if (measure == 0) {
    return;
  }
  for_each_quadrant<double>(a, b, [&](const Pairings<double>& part, int s, int t) {
    for (std::size_t k = 2; k < part.count; ++k) {
      const double factor = s * t * measure * part.doubled_area(k) / 2;
      for (std::size_t term = 1; term < 4 && factor != 0; ++term) {
        const auto distance = [&](std::size_t corner) {
          const auto& [u, v] = part.corners[corner].gap;
          return (term == 2 ? 0 : std::abs(u)) + (term == 1 ? 0 : std::abs(v));
        };
        std::array d{distance(0), distance(k - 1), distance(k)};
        std::ranges::sort(d);
        for_each_scale<Real>(d, [&](std::size_t j, const auto& e) {
          const Real mean =
              mean_among(e, (d[1] - d[0]) * path_.rates[j], (d[2] - d[0]) * path_.rates[j]);
          totals[j] += factor * (term == 3 ? mean - 1 : 1 - mean);
        });
      }
    }
  });
}

template <class Real>
void PolygonFading::add_chain_pair(std::size_t a, std::size_t b, const Integrals<Real>& by_run,
                                   const Integrals<Real>& by_rise, Totals<Real>& totals,
                                   Work work) const {
  const Chain &first = path_.chains[a], &second = path_.chains[b];
  const auto gap = [&](std::size_t k) {
    return std::max(second.corners[0][k] - first.corners[1][k],
                    first.corners[0][k] - second.corners[1][k]);
  };
  if (a != b && gap(0) >= 0 && gap(1) >= 0) {
    const bool is_right = second.corners[0][0] >= first.corners[1][0];
    const bool is_above = second.corners[0][1] >= first.corners[1][1];
    const std::size_t corner = (is_right ? 1 : 0) + (is_above ? 2 : 0);
    const std::size_t p = (4 * a + corner) * path_.fading.size();
    const std::size_t q = (4 * b + 3 - corner) * path_.fading.size();
    const double sign = is_right == is_above ? 1 : -1;
    const auto plain =
        static_cast<Real>(first.travel[0] * second.travel[1] + first.travel[1] * second.travel[0]);
    for_each_scale<Real>(std::array{gap(0), gap(1)}, [&](std::size_t j, const auto& e) {
      const auto product = [&](Real FromCorner<Real>::*part) {
        return by_run[p + j].*part * by_rise[q + j].*part +
               by_rise[p + j].*part * by_run[q + j].*part;
      };
      totals[j] += sign * (plain - e[0] * product(&FromCorner<Real>::x) -
                           e[1] * product(&FromCorner<Real>::y) +
                           e[0] * e[1] * product(&FromCorner<Real>::both));
    });
  } else if (std::min(a, b) >= path_.edges.size()) {
    add_edge_pair(path_.edges[a - path_.edges.size()], path_.edges[b - path_.edges.size()], totals);
  } else {
    if (a > b) {
      std::swap(a, b);
    }
    Totals<Real> part{};  // Summed as a tree, so that rounding errors do not build up.
    add_chain_pair(2 * a, a == b ? 2 * a : b, by_run, by_rise, part, work);
    add_chain_pair(2 * a + 1, a == b ? 2 * a : b, by_run, by_rise, part, work);
    if (a == b) {
      add_chain_pair(2 * a + 1, 2 * a + 1, by_run, by_rise, part, work);
    }
    std::ranges::transform(totals, part, totals.begin(), std::plus());
    if (a < path_.edges.size() / 64) {
      work.advance(0);
    }
  }
}

template <class Real>
std::vector<double> PolygonFading::means_in(Work work) const {
  Integrals<Real> by_run;
  Integrals<Real> by_rise;
  work.parallel_for(2,
                    [&](std::size_t k) { (k == 0 ? by_run : by_rise) = integrals_along<Real>(k); });
  const std::size_t tops = path_.edges.size() < 200 ? 1 : 8;
  std::vector<Totals<Real>> parts(tops * tops);
  work.parallel_for(parts.size(), [&](std::size_t task) {
    [[maybe_unused]] const FlushToZero flushing{};
    if (task / tops <= task % tops) {
      add_chain_pair(tops + task / tops, tops + task % tops, by_run, by_rise, parts[task], work);
    }
  });
  std::vector<double> means(path_.fading.size());
  for (std::size_t j = 0; j < means.size(); ++j) {
    CompensatedSum total;
    std::ranges::for_each(parts,
                          [&](const Totals<Real>& part) { total += static_cast<double>(part[j]); });
    means[j] = total.value() * std::pow(path_.fading.scales[j] / area_, 2);
  }
  return means;
}

/// Terms of size 1 cancel to the square of the window's size in scales, so a very broad kernel gets
/// more digits.
std::vector<double> PolygonFading::means(Work work) const {
  return path_.fading.scales[0] > 4 * std::ranges::max(path_.fading.sides)
             ? means_in<Extended>(work)
             : means_in<double>(work);
}

}  // namespace cornerstat::detail
