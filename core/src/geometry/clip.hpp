#pragma once

#include <vector>

#include "geometry/outline.hpp"

namespace cornerstat::detail {

/// The part of an outline inside a rectangle, which is mapped to the unit square. These are the
/// edges that rise or fall, which is all that an integral ∮ ... dy needs.
std::vector<Edge> clipped_edges(const Outline& outline, Polygon::Vertex lower,
                                Polygon::Vertex upper);

/// The share of the outline's area that is in the rectangle.
double share_inside(const Outline& outline, Polygon::Vertex lower, Polygon::Vertex upper);

}  // namespace cornerstat::detail
