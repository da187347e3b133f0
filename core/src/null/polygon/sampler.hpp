#pragma once

#include <vector>

#include "geometry/outline.hpp"
#include "support/picker.hpp"

namespace cornerstat::detail {

/// Uniform points in an outline, by cutting it into triangles: one uniform picks a triangle by its
/// area and two more a place in it. Nothing is rejected, so thin shapes cost no more.
class PolygonSampler {
 public:
  explicit PolygonSampler(const Outline& outline);
  /// For pieces, with their densities.
  explicit PolygonSampler(const std::vector<Piece>& pieces);

  /// Turns three uniforms into a point of the unit square, in the place of the last two.
  void place(double pick, double& x, double& y) const;

 private:
  struct Triangle {
    Polygon::Vertex corner;
    double base;  ///< The second corner is this far along x from the first.
    Polygon::Vertex to_apex;
  };

  /// `ends` is the running total of the triangles' masses.
  void add_region(const std::vector<Edge>& edges, std::vector<double>& ends);
  void add_trapezoid(const Edge& left, const Edge& right, double bottom, double top,
                     std::vector<double>& ends);

  std::vector<Triangle> triangles_;
  Picker picker_;
};

}  // namespace cornerstat::detail
