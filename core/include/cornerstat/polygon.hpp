#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "cornerstat/box.hpp"
#include "cornerstat/points.hpp"

namespace cornerstat {

namespace detail {
class Outline;
}

/// A planar region in the data's own units: concave, with holes, in several parts. It is immutable
/// and cheap to copy. Rings may run either way round, and need not repeat their first vertex.
///
/// Whatever makes one throws `InputError`, with the place, if a ring crosses itself or another
/// ring of its part, or if there is no area. It refuses an outline so jagged that its vertices,
/// times the edges that a typical line along an axis crosses, pass 500 million.
class Polygon {
 public:
  using Vertex = std::array<double, 2>;
  using Ring = std::vector<Vertex>;

  struct Part {
    Ring boundary{};
    std::vector<Ring> holes{};
  };

  explicit Polygon(Ring boundary);

  /// The union of the parts, which may overlap.
  static Polygon from_parts(const std::vector<Part>& parts);

  /// A ring inside another is a hole in it, a ring inside a hole is an island, and so on.
  static Polygon from_rings(const std::vector<Ring>& rings);

  /// The union of the polygons in one or more geometries of well-known text.
  static Polygon from_wkt(std::string_view text);

  /// Parts that do not overlap. Boundaries run anticlockwise and holes clockwise, and no ring
  /// repeats its first vertex.
  [[nodiscard]] const std::vector<Part>& parts() const noexcept;

  [[nodiscard]] const Box& bounds() const noexcept;
  [[nodiscard]] double area() const noexcept;

  /// The boundary counts as inside, to within the rounding of the coordinates.
  [[nodiscard]] bool contains(double x, double y) const;

  /// With every coordinate multiplied by a positive number.
  [[nodiscard]] Polygon scaled(double factor) const;

  /// Independent uniform points, at a cost that does not depend on the shape.
  [[nodiscard]] Points sample(std::size_t n, std::uint64_t seed) const;

 private:
  friend class detail::Outline;
  explicit Polygon(std::shared_ptr<const detail::Outline> outline) : outline_(std::move(outline)) {}

  std::shared_ptr<const detail::Outline> outline_;
};

}  // namespace cornerstat
