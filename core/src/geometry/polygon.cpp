#include "cornerstat/polygon.hpp"

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/geos.hpp"
#include "geometry/outline.hpp"

namespace cornerstat {

Polygon::Polygon(Ring boundary) : Polygon(from_parts({Part{.boundary = std::move(boundary)}})) {}

Polygon Polygon::from_parts(const std::vector<Part>& parts) {
  detail::check_jaggedness(parts);
  return detail::Outline::polygon_of(detail::valid_union(parts));
}

Polygon Polygon::from_rings(const std::vector<Ring>& rings) {
  if (rings.size() == 1) {
    return Polygon(rings[0]);
  }
  std::vector<Part> loose(1, {.holes = rings});
  detail::check_jaggedness(loose);
  return from_parts(detail::nest_rings(rings));
}

Polygon Polygon::from_wkt(std::string_view text) { return from_parts(detail::parse_wkt(text)); }

const std::vector<Polygon::Part>& Polygon::parts() const noexcept { return outline_->parts(); }

const Box& Polygon::bounds() const noexcept { return outline_->bounds(); }

double Polygon::area() const noexcept {
  const Box& box = bounds();
  return outline_->fill() * (box.upper()[0] - box.lower()[0]) * (box.upper()[1] - box.lower()[1]);
}

Polygon Polygon::scaled(double factor) const {
  if (!(factor > 0) || std::isinf(factor)) {
    throw InputError("a polygon can be scaled by a positive number only");
  }
  const auto multiply = [factor](Ring& ring) {
    std::ranges::for_each(ring, [factor](Vertex& v) { v = {v[0] * factor, v[1] * factor}; });
  };
  std::vector<Part> larger = parts();
  for (Part& part : larger) {
    multiply(part.boundary);
    std::ranges::for_each(part.holes, multiply);
  }
  return detail::Outline::polygon_of(std::move(larger));
}

bool Polygon::contains(double x, double y) const { return outline_->contains({x, y}); }

}  // namespace cornerstat
