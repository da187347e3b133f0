#pragma once

#include "read/source.hpp"
#include "read/table.hpp"

// One reader per format of points.
namespace cornerstat::cli {

PointTable read_text_table(Source& source, const ReadOptions& options);

/// The rest of a table whose layout is known.
struct Layout;
PointTable read_rows(Source& source, const Layout& layout, const ReadOptions& options);

/// A point-pattern file of R's `spatial` package: a count, a title, the window, then the points.
bool is_spatial_dat(Source& source);
PointTable read_spatial_dat(Source& source, const ReadOptions& options);

inline constexpr std::string_view npy_mark = "\x93NUMPY";
PointTable read_npy(Source& source, const ReadOptions& options);

}  // namespace cornerstat::cli
