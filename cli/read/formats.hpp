#pragma once

#include <array>

#include "read/features.hpp"

// The formats that are read. A new one is a file of its functions, and a row here.
namespace cornerstat::cli {

using Recogniser = bool(Source&, const ReadOptions&);
using PointReader = PointTable(Source&, const ReadOptions&);
using WindowReader = Region(Source&, const ReadOptions&);

Recogniser is_json, is_spatial_dat, is_wkt_text;
PointReader read_npy, read_layer_points, read_geojson_points, read_spatial_dat, read_text_table;
WindowReader read_layer_window, read_geojson_window, read_wkt_window, read_table_window;

struct FileFormat {
  std::string_view name;
  std::string_view mark{};        ///< What a binary format starts with.
  Recogniser* is_text = nullptr;  ///< For a text format, which is given as UTF-8.
  PointReader* points = nullptr;
  WindowReader* window = nullptr;
};

using namespace std::string_view_literals;

/// The first that fits is used, after any gzip is undone. Binary formats come before text.
inline constexpr auto file_formats = std::to_array<FileFormat>({
    {"a NumPy array", "\x93NUMPY", nullptr, read_npy},
    {"a zip file or workbook", "PK\x03\x04", nullptr, read_layer_points, read_layer_window},
    {"an Excel 97 workbook", "\xd0\xcf\x11\xe0", nullptr, read_layer_points, read_layer_window},
    {"a shapefile", "\0\0\x27\x0a"sv, nullptr, read_layer_points, read_layer_window},
    {"a GeoPackage", "SQLite format 3", nullptr, read_layer_points, read_layer_window},
    {"FlatGeobuf", "fgb\x03", nullptr, read_layer_points, read_layer_window},
    {"GeoJSON", "", is_json, read_geojson_points, read_geojson_window},
    {"a point pattern of R's spatial package", "", is_spatial_dat, read_spatial_dat},
    {"well-known text", "", is_wkt_text, read_text_table, read_wkt_window},
    {"a text table", "", [](auto&, auto&) { return true; }, read_text_table, read_table_window},
});

}  // namespace cornerstat::cli
