#pragma once

#include <string_view>
#include <vector>

#include "cornerstat/polygon.hpp"

// Polygon topology, by GEOS. Nothing else in the library includes its header.
namespace cornerstat::detail {

using Parts = std::vector<Polygon::Part>;

/// The same region in parts that do not overlap. Throws `InputError` if a part is not valid.
Parts valid_union(const Parts& parts);

/// Replaces each shape by what it has in common with the region, if that has any area.
void clip_each(const std::vector<Parts*>& shapes, const Parts& region);

/// Sorts rings into boundaries and holes by which lies in which.
Parts nest_rings(const std::vector<Polygon::Ring>& rings);

/// Every polygon in a sequence of geometries.
Parts parse_wkt(std::string_view text);

}  // namespace cornerstat::detail
