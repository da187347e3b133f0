#pragma once

#include "read/table.hpp"

namespace cornerstat::cli {

/// The value of `--crs`.
Crs parse_crs(const std::string& text);

/// "EPSG:4326", from any of the ways to write an authority and its code. For a compound system,
/// that of its horizontal part.
std::optional<std::string> code_of(std::string_view name);

/// Finds out whether a named system is geographic. Only the usual names of WGS 84 need no GDAL.
Crs resolved(Crs crs, const std::string& file, bool is_window = false);

/// A `frontend::Transform`.
bool transform_by_gdal(Polygon::Ring& vertices, const Crs& from, const Crs& to);

}  // namespace cornerstat::cli
