#pragma once

#include "read/source.hpp"
#include "read/table.hpp"

namespace cornerstat::cli {

/// Reads the points in a file, or in standard input for "-". The contents decide the format.
PointTable read_points(const std::string& path, const ReadOptions& options);

/// The same for every format that needs no GDAL.
PointTable read_points(Source source, const ReadOptions& options);

/// The text inside, as UTF-8. Throws `InputError` if the source is in a binary format.
Source open_text(Source source, const ReadOptions& options);

}  // namespace cornerstat::cli
