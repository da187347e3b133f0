#pragma once

#include "read/table.hpp"

namespace cornerstat::cli {

/// The value of `--crs`.
Crs parse_crs(const std::string& text);

/// Finds out whether a named system is geographic. Only the usual names of WGS 84 need no GDAL.
Crs resolved(Crs crs, const std::string& file);

/// Whether it is a projection that inflates areas towards the poles, as web maps use.
bool is_mercator(const Crs& crs);

/// The polygon in another system, or nothing if the two are the same. Both are geographic, or
/// planar with a definition.
std::optional<Polygon> reprojected(const Polygon& polygon, const Crs& from, const Crs& to,
                                   const std::string& file);

}  // namespace cornerstat::cli
