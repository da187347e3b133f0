#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cornerstat/polygon.hpp"

// Well-known text, with PostGIS's additions. GEOS reads the polygons.
namespace cornerstat::cli {

/// Whether it starts like any geometry.
bool is_wkt(std::string_view text);

/// Whether it starts like a polygon, or several.
bool is_wkt_outline(std::string_view text);

/// Splits off the "SRID=4326;" in front, and returns its number or nothing.
std::string_view take_srid(std::string_view& text);

struct WktPoints {
  std::size_t dim = 0;  ///< 0 for an empty geometry.
  std::vector<double> coordinates{};
};

/// A POINT or MULTIPOINT, without any measures.
std::optional<WktPoints> parse_wkt_points(std::string_view text);

/// The union of geometries that have no SRID in front.
Polygon parse_wkt_polygons(std::string_view text);

}  // namespace cornerstat::cli
