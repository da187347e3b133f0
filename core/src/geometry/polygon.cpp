#include "cornerstat/polygon.hpp"

#include "geometry/geos.hpp"
#include "geometry/outline.hpp"

namespace cornerstat {

Polygon::Polygon(Ring boundary) : Polygon(from_parts({Part{.boundary = std::move(boundary)}})) {}

Polygon Polygon::from_parts(const std::vector<Part>& parts) {
  return Polygon(std::make_shared<const detail::Outline>(detail::valid_union(parts)));
}

Polygon Polygon::from_rings(const std::vector<Ring>& rings) {
  return from_parts(detail::nest_rings(rings));
}

Polygon Polygon::from_wkt(std::string_view text) { return from_parts(detail::parse_wkt(text)); }

const std::vector<Polygon::Part>& Polygon::parts() const noexcept { return outline_->parts(); }

const Box& Polygon::bounds() const noexcept { return outline_->bounds(); }

double Polygon::area() const noexcept {
  const Box& box = bounds();
  return outline_->fill() * (box.upper()[0] - box.lower()[0]) * (box.upper()[1] - box.lower()[1]);
}

bool Polygon::contains(double x, double y) const { return outline_->contains({x, y}); }

}  // namespace cornerstat
