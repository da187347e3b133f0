#pragma once

#include <array>

#include "geometry/outline.hpp"

// The pairs of places on two edges form a square, which the signs of their difference cut up.

namespace cornerstat::detail {

/// A place on each of two edges, as shares of their lengths, and the difference between them.
template <class Real>
struct Pairing {
  Real along_a;
  Real along_b;
  std::array<Real, 2> gap;
};

/// A convex polygon of pairings: a square cut at most twice.
template <class Real>
struct Pairings {
  std::array<Pairing<Real>, 8> corners{};
  std::size_t count = 0;

  /// The part where the gap on that axis has that sign.
  [[nodiscard]] Pairings clipped(std::size_t axis, int sign) const {
    Pairings part;
    for (std::size_t i = 0; i < count && part.count + 2 <= corners.size(); ++i) {
      const Pairing<Real>& p = corners[i];
      const Pairing<Real>& q = corners[i + 1 == count ? 0 : i + 1];
      const auto kept = [&](const Pairing<Real>& x) {
        return sign > 0 ? x.gap[axis] >= 0 : x.gap[axis] < 0;
      };
      if (kept(p)) {
        part.corners[part.count++] = p;
      }
      if (kept(p) != kept(q)) {
        const Real share = p.gap[axis] / (p.gap[axis] - q.gap[axis]);
        const auto mix = [&](const Real& x, const Real& y) -> Real { return x + share * (y - x); };
        part.corners[part.count++] = {mix(p.along_a, q.along_a),
                                      mix(p.along_b, q.along_b),
                                      {mix(p.gap[0], q.gap[0]), mix(p.gap[1], q.gap[1])}};
      }
    }
    return part;
  }

  /// Of the triangle of the corners 0, k - 1 and k.
  [[nodiscard]] Real doubled_area(std::size_t k) const {
    const Pairing<Real>&p = corners[0], &q = corners[k - 1], &r = corners[k];
    return (q.along_a - p.along_a) * (r.along_b - p.along_b) -
           (q.along_b - p.along_b) * (r.along_a - p.along_a);
  }
};

/// Calls visit(pairings, s, t) for each pair of signs that the difference takes.
template <class Real, class Visit>
void for_each_quadrant(const Edge& a, const Edge& b, Visit visit) {
  const auto pairing = [&](int i, int j) {
    const Polygon::Vertex& p = i == 0 ? a.from : a.to;
    const Polygon::Vertex& q = j == 0 ? b.from : b.to;
    return Pairing<Real>{Real(i), Real(j), {Real(p[0]) - q[0], Real(p[1]) - q[1]}};
  };
  const Pairings<Real> square{{pairing(0, 0), pairing(1, 0), pairing(1, 1), pairing(0, 1)}, 4};
  for (const int s : {1, -1}) {
    const Pairings<Real> half = square.clipped(0, s);
    for (int t = 1; t >= -1 && half.count > 0; t -= 2) {
      if (const Pairings<Real> part = half.clipped(1, t); part.count > 2) {
        visit(part, s, t);
      }
    }
  }
}

}  // namespace cornerstat::detail
