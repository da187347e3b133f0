#pragma once

#include <vector>

#include "cornerstat/polygon.hpp"
#include "geometry/slabs.hpp"

namespace cornerstat::detail {

/// A step of the outline's path, in the unit square.
struct Edge {
  Polygon::Vertex from;
  Polygon::Vertex to;

  /// The density that it bounds. 0 for the jump from the end of one ring to the start of the next.
  double weight = 1;

  [[nodiscard]] bool is_boundary() const { return weight != 0; }
};

/// What a polygon leaves of one cell of a grid, in the unit square.
struct Piece {
  Polygon::Vertex corner;  ///< The cell's lower one.
  double density;
  double area;
  std::vector<Polygon::Ring> rings;

  /// With the density for their weight.
  [[nodiscard]] std::vector<Edge> edges() const;
};

/// Throws `InputError` past the limit of `Polygon`, before anything slow is tried.
void check_jaggedness(const std::vector<Polygon::Part>& parts);

/// A valid polygon, with its bounding box mapped to the unit square. Its rings are joined into one
/// path, with the region always on the left.
class Outline {
 public:
  explicit Outline(std::vector<Polygon::Part> parts);

  /// Pieces that hold part of a unit of mass. Their edges have weights, and there are no parts.
  explicit Outline(const std::vector<Piece>& pieces);

  static const Outline& of(const Polygon& polygon) { return *polygon.outline_; }
  /// For parts that are known to be valid and apart.
  static Polygon polygon_of(std::vector<Polygon::Part> parts) {
    return Polygon(std::make_shared<const Outline>(std::move(parts)));
  }

  [[nodiscard]] const std::vector<Polygon::Part>& parts() const { return parts_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }

  /// The share of the unit square that the region covers. Weights over this are densities.
  [[nodiscard]] double fill() const { return fill_; }

  /// How many edges a line along an axis crosses on average.
  [[nodiscard]] double crossings() const { return crossings_; }

  /// The edges that a line through this coordinate of that axis may cross.
  [[nodiscard]] std::span<const std::uint32_t> edges_near(std::size_t axis, double at) const {
    return slabs_[axis].near(at);
  }

  [[nodiscard]] Polygon::Vertex to_unit(Polygon::Vertex point) const;
  [[nodiscard]] bool contains(Polygon::Vertex point) const;

 private:
  void add_ring(const Polygon::Ring& ring, double weight);
  void index_edges();

  std::vector<Polygon::Part> parts_;
  Box bounds_;
  Polygon::Vertex tolerance_{};  ///< A few roundings of the user's coordinates, on each unit axis.
  std::vector<Edge> edges_;
  double fill_ = 0;
  double crossings_ = 0;
  std::vector<Slabs> slabs_;
};

}  // namespace cornerstat::detail
