#pragma once

#include <vector>

#include "cornerstat/polygon.hpp"
#include "geometry/slabs.hpp"

namespace cornerstat::detail {

/// A step of the outline's path, in the unit square.
struct Edge {
  Polygon::Vertex from;
  Polygon::Vertex to;

  /// False for the jump from the end of one ring to the start of the next.
  bool is_boundary = true;
};

/// A valid polygon, with its bounding box mapped to the unit square. Its rings are joined into one
/// path, with the region always on the left.
class Outline {
 public:
  explicit Outline(std::vector<Polygon::Part> parts);

  static const Outline& of(const Polygon& polygon) { return *polygon.outline_; }

  [[nodiscard]] const std::vector<Polygon::Part>& parts() const { return parts_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }

  /// The share of the unit square that the region covers.
  [[nodiscard]] double fill() const { return fill_; }

  /// The edges that a line through this coordinate of that axis may cross.
  [[nodiscard]] std::span<const std::uint32_t> edges_near(std::size_t axis, double at) const {
    return slabs_[axis].near(at);
  }

  [[nodiscard]] Polygon::Vertex to_unit(Polygon::Vertex point) const;
  [[nodiscard]] bool contains(Polygon::Vertex point) const;

 private:
  void add_ring(const Polygon::Ring& ring);

  std::vector<Polygon::Part> parts_;
  Box bounds_;
  Polygon::Vertex tolerance_{};  ///< A few roundings of the user's coordinates, on each unit axis.
  std::vector<Edge> edges_;
  double fill_ = 0;
  std::vector<Slabs> slabs_;
};

}  // namespace cornerstat::detail
