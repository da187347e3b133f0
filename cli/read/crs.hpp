#pragma once

#include "read/table.hpp"

namespace cornerstat::cli {

/// The value of `--crs`.
Crs parse_crs(const std::string& text);

/// Finds out whether a named system is geographic. Only the usual names of WGS 84 need no GDAL.
Crs resolved(Crs crs, const std::string& file);

/// A `frontend::Transform`.
bool transform_by_gdal(Polygon::Ring& vertices, const Crs& from, const Crs& to);

}  // namespace cornerstat::cli
