#pragma once

#include <array>

#include "geometry/outline.hpp"

namespace cornerstat::detail {

/// moments[i][j] = ∫ x^i y^j dy along a path, with its weights.
template <class Real>
using PathMoments = std::array<std::array<Real, 2>, 4>;

template <class Real>
void add_moments(PathMoments<Real>& total, const PathMoments<Real>& more) {
  for (std::size_t i = 0; i < 4; ++i) {
    total[i][0] += more[i][0];
    total[i][1] += more[i][1];
  }
}

/// Along a segment, x^i = Σ binomial(i, m) x0^(i-m) x1^m (1-t)^(i-m) t^m, and the Beta integrals
/// of those terms are 1/(i+1), or (m+1)/((i+1)(i+2)) with another factor t.
template <class Real>
PathMoments<Real> edge_moments(const Edge& edge) {
  PathMoments<Real> moments{};
  if (!edge.is_boundary()) {
    return moments;
  }
  const Real x0 = edge.from[0];
  const Real x1 = edge.to[0];
  const Real dy = Real(edge.to[1]) - edge.from[1];
  Real end_power = 1;
  Real plain = 0;
  Real weighted = 0;
  for (int i = 0; i < 4; ++i) {
    plain = plain * x0 + end_power;
    weighted = weighted * x0 + (i + 1) * end_power;
    end_power *= x1;
    moments[i][0] = dy * plain / (i + 1);
    moments[i][1] = moments[i][0] * edge.from[1] + dy * dy * weighted / ((i + 1) * (i + 2));
    moments[i][0] *= edge.weight;
    moments[i][1] *= edge.weight;
  }
  return moments;
}

}  // namespace cornerstat::detail
