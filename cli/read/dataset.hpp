#pragma once

#include "read/features.hpp"
#include "read/gdal.hpp"

namespace cornerstat::cli {

/// Whether the bytes start as a workbook, a shapefile or a GeoPackage does.
bool needs_gdal(Source& source);

/// One layer or sheet of a file that GDAL reads.
class Dataset {
 public:
  enum class Wanted { points, polygons };

  /// Without `options.layer` there must be just one layer that could hold what is wanted.
  Dataset(const std::string& path, const ReadOptions& options, Wanted wanted);

  [[nodiscard]] bool has_geometry() const;

  /// The cells as comma-separated text, with a line for each row of the sheet.
  [[nodiscard]] Source as_text() const;

  /// The options with which to read that text.
  static ReadOptions for_cells(ReadOptions options) {
    options.delimiter = ',';
    return options;
  }

  [[nodiscard]] Crs read_features(const FeatureSink& sink) const;

 private:
  void choose_layer(Wanted wanted);
  [[nodiscard]] std::vector<std::string> field_names() const;
  void for_each_feature(const std::function<void(void*)>& visit) const;
  void add_geometry(void* geometry, Feature& feature) const;

  std::string path_;
  const ReadOptions& options_;
  const Gdal& gdal_;
  Gdal::Owned dataset_;
  void* layer_ = nullptr;
};

}  // namespace cornerstat::cli
