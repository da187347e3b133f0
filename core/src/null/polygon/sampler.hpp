#pragma once

#include <cstdint>
#include <vector>

#include "geometry/columns.hpp"
#include "geometry/outline.hpp"
#include "support/random.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// Uniform points in an outline, by cutting it into triangles: one uniform picks a triangle by its
/// area and two more a place in it. Nothing is rejected, so thin shapes cost no more.
class PolygonSampler {
 public:
  explicit PolygonSampler(const Outline& outline);

  /// Points of the unit square, from axes 0 to 2 of the stream.
  [[nodiscard]] Columns draw(std::size_t n, Stream stream, Work work) const;

  /// Turns three uniforms into one such point, in the place of the last two.
  void place(double pick, double& x, double& y) const;

 private:
  struct Triangle {
    double area_so_far;  ///< Up to and including this one, as a share of the whole.
    Polygon::Vertex corner;
    double base;  ///< The second corner is this far along x from the first.
    Polygon::Vertex to_apex;
  };

  void add_trapezoid(const Edge& left, const Edge& right, double bottom, double top);

  std::vector<Triangle> triangles_;
  std::vector<std::uint32_t> guide_;  ///< Where to start looking for each equal range of uniforms.
};

}  // namespace cornerstat::detail
