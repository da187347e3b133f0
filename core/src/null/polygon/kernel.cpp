#include "null/polygon/kernel.hpp"

#include <cmath>

#include "null/polygon/edge_moments.hpp"

// With (u, v) = y - a and their signs s and t, Green's theorem gives
//
//     ∫ K(a, y) dy = ∮ (u - s u²/2)(1 - t v) dv.
//
// While the path stays in one quadrant around a, the integrand is one polynomial, and its integral
// is a difference of the path's running moments. So only the places where the path changes quadrant
// contribute: each adds the running integral under the old signs less that under the new.
namespace cornerstat::detail {
namespace {

/// ∫ u^i v^j dv from the start of the path.
struct Local {
  double u;
  double uv;
  double uu;
  double uuv;
};

Local about(const std::array<std::array<double, 2>, 3>& m, Polygon::Vertex a) {
  const double u = m[1][0] - a[0] * m[0][0];
  const double uy = m[1][1] - a[0] * m[0][1];
  const double uu = m[2][0] - a[0] * (m[1][0] + u);
  const double uuy = m[2][1] - a[0] * (m[1][1] + uy);
  return {.u = u, .uv = uy - a[1] * u, .uu = uu, .uuv = uuy - a[1] * uu};
}

/// The sign of a difference, which is +0 when the two are equal.
double side(double difference) { return std::copysign(1.0, difference); }

}  // namespace

PolygonKernel::PolygonKernel(const Outline& outline, Work work) : outline_(outline) {
  std::array<std::array<CompensatedSum, 2>, 3> running{};
  const auto add_step = [&](const Edge& edge) {
    if (!edge.is_boundary()) {
      jumps_.push_back(static_cast<std::uint32_t>(steps_.size()));
    }
    PathStep step{edge, {}};
    const auto own = edge_moments<double>(edge);
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = 0; j < 2; ++j) {
        step.before[i][j] = running[i][j].value();
        running[i][j] += own[i][j];
      }
    }
    steps_.push_back(step);
  };
  std::ranges::for_each(outline.edges(), add_step);
  add_step({outline.edges().back().to, outline.edges().back().to});
  // The trees take a few kilobytes an edge, and work in doubles, which thin shapes would not bear.
  if (!outline.parts().empty() && outline.crossings() > std::max(100.0, 8 * real(jumps_.size())) &&
      steps_.size() < 300'000 && outline.fill() > 0.01) {
    work.parallel_for(2, [&](std::size_t axis) { trees_[axis].emplace(steps_, axis, work); });
  }
}

CompensatedSum PolygonKernel::mean(Work work) const {
  if (outline_.parts().empty()) {
    return kernel_integral(outline_.edges(), outline_, work) / outline_.fill() / outline_.fill();
  }
  if (!trees_[0]) {
    return polygon_kernel_mean(outline_, work);
  }
  // The term for the path's end, once that is below and to the left of everything.
  const auto& m = steps_.back().before;
  CompensatedSum total(m[1][0] * (m[1][0] + m[2][1]) - m[2][0] * m[1][1]);
  total += trees_[0]->integral();
  total += trees_[1]->integral();
  return total / outline_.fill() / outline_.fill();
}

/// Where the sign on `axis` changes.
template <std::size_t axis>
double PolygonKernel::crossings(Polygon::Vertex a, std::span<const std::uint32_t> indices) const {
  constexpr std::size_t other = 1 - axis;
  double total = 0;
  for (const std::uint32_t index : indices) {
    const PathStep& step = steps_[index];
    const Polygon::Vertex start{step.from[0] - a[0], step.from[1] - a[1]};
    if (side(start[axis]) == side(step.to[axis] - a[axis])) {
      continue;
    }
    const Polygon::Vertex run{step.to[0] - step.from[0], step.to[1] - step.from[1]};
    const double share = -start[axis] / run[axis];
    double other_side = side(start[other]);
    if (other_side != side(step.to[other] - a[other])) {
      // Both crossings of this edge must agree on which comes first, so both compare the same two
      // quotients, and a tie goes to x.
      const double other_share = -start[other] / run[other];
      other_side *= (axis == 0 ? other_share < share : other_share <= share) ? -1 : 1;
    }
    const Local m = about(step.before, a);
    const auto [u, v] = start;
    const double du = share * run[0];
    const double dv = share * run[1];
    const double rise = dv * step.weight;
    if constexpr (axis == 0) {  // u falls to 0 along the part of the edge before the crossing.
      const double uu = m.uu + rise * u * u * (1.0 / 3);
      const double uuv = m.uuv + rise * u * u * (v * (1.0 / 3) + dv * (1.0 / 12));
      total += side(u) * (other_side * uuv - uu);
    } else {  // v does.
      const double uv = m.uv + rise * v * (u / 2 + du * (1.0 / 6));
      const double uuv = m.uuv + rise * v * (u * u / 2 + du * (u * (1.0 / 3) + du * (1.0 / 12)));
      total += side(v) * (other_side * uuv - 2 * uv);
    }
  }
  return total;
}

double PolygonKernel::integral_at(Polygon::Vertex a) const {
  const PathStep& end = steps_.back();
  const Local m = about(end.before, a);
  const double s = side(end.from[0] - a[0]);
  const double t = side(end.from[1] - a[1]);
  const double at_end = m.u - t * m.uv - s / 2 * (m.uu - t * m.uuv);
  if (trees_[0]) {
    if (const auto x = trees_[0]->at(a), y = trees_[1]->at(a); x && y) {
      return at_end + *x + *y + crossings<0>(a, jumps_) + crossings<1>(a, jumps_);
    }
  }
  return at_end + crossings<0>(a, outline_.edges_near(0, a[0])) +
         crossings<1>(a, outline_.edges_near(1, a[1]));
}

CompensatedSum PolygonKernel::point_sum(ColumnsView points, Work work) const {
  const auto block_sum = [&](std::size_t first, std::size_t count) {
    CompensatedSum total;
    for (std::size_t i = first; i < first + count; ++i) {
      total += integral_at({points.axis(0)[i], points.axis(1)[i]});
      if (i % 4096 == 4095) {
        work.advance(0);
      }
    }
    return total;
  };
  return sum_by_blocks(points.size, work, block_sum) / outline_.fill();
}

}  // namespace cornerstat::detail
