#pragma once

#include <array>

#include "frontend/input/picture.hpp"
#include "read/features.hpp"

// The formats that are known. A new one is a file of its functions, and a row here.
namespace cornerstat::cli {

using Recogniser = bool(Source&, const ReadOptions&);
using PointReader = PointTable(Source&, const ReadOptions&);
using WindowReader = Region(Source&, const ReadOptions&);
using PictureReader = Picture(Source&, const ReadOptions&);  ///< The source must outlive it.

Recogniser is_tiff, is_ascii_grid, is_tar, is_binary_cloud, is_json_sequence, is_json, is_kml,
    is_gpx, is_xml, is_ply, is_spatial_dat, is_wkt_text;
PointReader read_npy, read_archive_points, read_layer_points, read_geojson_points, read_ply,
    read_spatial_dat, read_text_table;
WindowReader read_archive_window, read_layer_window, read_geojson_window, read_wkt_window,
    read_table_window;
PictureReader read_npy_picture, read_gdal_picture;

/// The one file of data in a zip or tar file.
Source only_member_of(Source& archive);

/// The flags that a format's readers obey. The others are refused for it.
enum Obeys : unsigned {
  no_flags = 0,
  layer_flags = 1,
  row_flags = 2,
  centres_flag = 4,
  all_flags = 7
};

struct FileFormat {
  std::string_view name;
  std::string_view signature{};  ///< What it starts with.
  Recogniser* test = nullptr;
  bool is_text = false;  ///< The test and the readers then get UTF-8.
  PointReader* points = nullptr;
  WindowReader* window = nullptr;
  unsigned obeys = no_flags;
  std::array<const char*, 2> drivers{};  ///< GDAL's, of which it needs one. No others are tried.
  std::string_view remedy{};             ///< For when it cannot be read.
  PictureReader* picture = nullptr;
};

constexpr FileFormat by_gdal(std::string_view name, std::string_view signature,
                             std::array<const char*, 2> drivers, std::string_view remedy = {}) {
  return {name,      signature, nullptr, false, read_layer_points, read_layer_window,
          all_flags, drivers,   remedy};
}

constexpr FileFormat as_text(std::string_view name, Recogniser* test, PointReader* points,
                             WindowReader* window, unsigned obeys,
                             std::array<const char*, 2> drivers = {}) {
  return {name, "", test, true, points, window, obeys, drivers};
}

constexpr FileFormat as_picture(std::string_view name, std::string_view signature, Recogniser* test,
                                const char* driver) {
  return {.name = name,
          .signature = signature,
          .test = test,
          .drivers = {driver},
          .remedy = "Save its values with numpy.save.",
          .picture = read_gdal_picture};
}

constexpr FileFormat unread(std::string_view name, std::string_view signature,
                            std::string_view remedy) {
  return {.name = name, .signature = signature, .remedy = remedy};
}

using namespace std::string_view_literals;

/// The first that fits is used, after any gzip is undone. Binary formats come before text.
inline constexpr auto file_formats = std::to_array<FileFormat>({
    {.name = "a NumPy array",
     .signature = "\x93NUMPY",
     .points = read_npy,
     .picture = read_npy_picture},
    as_picture("a TIFF picture", "", is_tiff, "GTiff"),
    as_picture("a PNG picture", "\x89PNG", nullptr, "PNG"),
    as_picture("an ASCII grid", "", is_ascii_grid, "AAIGrid"),
    unread("a JPEG picture", "\xff\xd8\xff",
           "Its compression alters the values. Save the original as PNG or TIFF."),
    {"a zip file or workbook",
     "PK\x03\x04",
     nullptr,
     false,
     read_archive_points,
     read_archive_window,
     all_flags,
     {"XLSX", "ODS"}},
    {"a tar file", "", is_tar, false, read_archive_points, read_archive_window, all_flags},
    by_gdal("an Excel 97 workbook", "\xd0\xcf\x11\xe0", {"XLS"}, "Save it as xlsx or CSV."),
    by_gdal("a shapefile", "\0\0\x27\x0a"sv, {"ESRI Shapefile"}),
    by_gdal("a GeoPackage", "SQLite format 3", {"GPKG"}),
    by_gdal("FlatGeobuf", "fgb\x03", {"FlatGeobuf"}),
    by_gdal("Parquet", "PAR1\x15", {"Parquet"},
            "Install conda-forge's libgdal-arrow-parquet, and set CORNERSTAT_GDAL to its libgdal "
            "and LD_LIBRARY_PATH to that folder; or convert the file in Python: "
            "pandas.read_parquet(FILE).to_csv('points.csv', index=False)"),
    by_gdal("Arrow (Feather)", "ARROW1\0"sv, {"Arrow"},
            "Install conda-forge's libgdal-arrow-parquet, and set CORNERSTAT_GDAL to its libgdal "
            "and LD_LIBRARY_PATH to that folder; or convert the file in Python: "
            "pandas.read_feather(FILE).to_csv('points.csv', index=False)"),
    unread("HDF5", "\x89HDF\r\n",
           "Save the coordinates in Python, here those of an AnnData file: "
           "numpy.save('points.npy', h5py.File(FILE)['obsm/spatial'])"),
    unread("LAS or LAZ", "LASF",
           "Save the coordinates in Python: numpy.save('points.npy', laspy.read(FILE).xyz)"),
    {.name = "a binary PLY or PCD point cloud",
     .test = is_binary_cloud,
     .remedy = "Export it as text (ASCII)."},
    unread("an R object", "X\n\0\0\0"sv,
           "Use the R package, or export it in R: write.csv(readRDS(FILE), 'points.csv')"),
    unread("an R workspace", "RDX3\n",
           "Use the R package, or load it in R and export the points with write.csv."),
    unread("a MATLAB file", "MATLAB ",
           "Export the points in MATLAB with writematrix or writetable."),
    unread("compressed with xz",
           "\xfd"
           "7zXZ",
           "Unpack it: xz -dc FILE > points"),
    unread("compressed with bzip2", "BZh91AY", "Unpack it: bzip2 -dc FILE > points"),
    unread("compressed with Zstandard", "\x28\xb5\x2f\xfd", "Unpack it: zstd -dc FILE > points"),
    as_text("a sequence of GeoJSON", is_json_sequence, read_layer_points, read_layer_window,
            layer_flags | centres_flag, {"GeoJSONSeq"}),
    as_text("GeoJSON", is_json, read_geojson_points, read_geojson_window,
            layer_flags | centres_flag),
    as_text("KML", is_kml, read_layer_points, read_layer_window, layer_flags | centres_flag,
            {"LIBKML", "KML"}),
    as_text("GPX", is_gpx, read_layer_points, read_layer_window, layer_flags, {"GPX"}),
    {.name = "XML or HTML",
     .test = is_xml,
     .is_text = true,
     .remedy = "Export the points as CSV or GeoJSON; for GML: ogr2ogr points.geojson FILE"},
    as_text("PLY", is_ply, read_ply, nullptr, no_flags),
    as_text("a point pattern of R's spatial package", is_spatial_dat, read_spatial_dat, nullptr,
            no_flags),
    as_text("well-known text", is_wkt_text, read_text_table, read_wkt_window,
            row_flags | centres_flag),
    as_text("a text table", nullptr, read_text_table, read_table_window, row_flags | centres_flag),
});

/// Throws `InputError` for a flag that would change which data are read, but is not among those.
void refuse_other_flags(unsigned obeyed, const ReadOptions& options, const std::string& file);

}  // namespace cornerstat::cli
