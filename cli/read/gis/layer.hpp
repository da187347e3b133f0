#pragma once

#include <functional>
#include <string>
#include <vector>

#include "read/features.hpp"
#include "read/gdal.hpp"

namespace cornerstat::cli {

/// From GDAL's OGRwkbGeometryType.
enum class Geometry : unsigned {
  unknown = 0,
  point = 1,
  polygon = 3,
  multi_point = 4,
  multi_polygon = 6,
  collection = 7,
  none = 100
};

/// Adds one of GDAL's geometries, which may be null.
void add_geometry(const Gdal& gdal, void* geometry, Feature& feature);

/// One layer or sheet of a file that GDAL reads.
class Layer {
 public:
  /// Unless `options.layer` names one, just one may be able to hold what is wanted.
  Layer(const Source& source, const ReadOptions& options);

  /// Those given, but without a `layer` that has done its work here. One that is left names a
  /// class.
  [[nodiscard]] const ReadOptions& options() const { return options_; }

  [[nodiscard]] bool has_geometry() const;
  [[nodiscard]] LayerFacts read_features(const FeatureSink& sink) const;

  /// The attributes as comma-separated text, with a line for each row of a sheet. It starts the
  /// layer again, and must not outlive it.
  [[nodiscard]] Source as_text() const;

  /// Whether the columns have names and types of their own, and these hold numbers.
  [[nodiscard]] bool has_numbers_in(const std::vector<std::size_t>& columns) const;
  /// Those numbers, with all their digits.
  [[nodiscard]] PointTable read_typed(const ColumnChoice& choice) const;

 private:
  void choose_layer();
  [[nodiscard]] bool has_wanted_geometry() const;
  [[nodiscard]] std::vector<std::string> field_names() const;
  [[nodiscard]] int field_type(std::size_t field) const;
  [[nodiscard]] std::string label(void* feature, std::size_t field) const;
  /// The same, with all of a number's digits.
  [[nodiscard]] std::string mark_text(void* feature, std::size_t field) const;
  [[nodiscard]] std::vector<NamedColumn> mark_fields(const std::vector<std::size_t>& groups) const;
  /// Null at the end.
  [[nodiscard]] Gdal::Owned next_feature() const;

  std::string file_;
  ReadOptions options_;
  const Gdal& gdal_;
  Gdal::Owned dataset_;
  void* layer_ = nullptr;
};

/// With one open option, or "".
Gdal::Owned open_dataset(const Gdal& gdal, const Source& source, bool is_picture,
                         const std::string& option);

/// From what GDAL has just returned, which may be null.
Crs crs_of_system(const Gdal& gdal, void* system);

/// Throws `InputError` for bytes that come through a pipe.
const std::string& path_for_gdal(const Source& source);

}  // namespace cornerstat::cli
