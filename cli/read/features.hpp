#pragma once

#include <array>
#include <functional>

#include "read/source.hpp"
#include "read/table.hpp"

// GIS formats, each reduced to a stream of features.
namespace cornerstat::cli {

/// The attributes by whose value `--layer` and `--window-layer` choose features in a file that has
/// no such layer. The first few tell kinds of thing apart, and the rest may be anything.
inline constexpr std::array class_attributes{"classification.name",
                                             "classification",
                                             "class",
                                             "category",
                                             "objectType",
                                             "type",
                                             "layer",
                                             "label",
                                             "name"};
inline constexpr std::size_t true_class_attributes = 4;

inline bool needs_classes(const ReadOptions& options) { return options.layer || options.is_window; }

struct Feature {
  std::size_t number = 0;  ///< From 1.
  std::vector<std::vector<double>> points{};
  std::vector<Polygon::Part> polygons{};
  bool has_lines = false;

  /// Its value of `ReadOptions::group_column`, if it has those attributes.
  std::optional<std::string> group{};
  /// The names and values of those of the marks that it has.
  std::vector<std::pair<std::string, std::string>> marks{};
  /// The same for the attributes that may say which image it is from.
  std::vector<std::pair<std::string, std::string>> images{};
  /// Its value of each of `class_attributes`, or "", if they are needed.
  std::vector<std::string> classes{};
};

struct LayerFacts {
  Crs crs{};
  std::string name{};
  std::vector<std::string> warnings{};
};

/// Hands each feature of a layer to the sink.
using FeatureSink = std::function<void(const Feature&)>;
using FeatureReader = std::function<LayerFacts(const FeatureSink&)>;

PointTable points_of(const FeatureReader& reader, const std::string& file,
                     const ReadOptions& options);

using frontend::Region;

/// The union of the features, or with a `group_column` a patch for each of its values.
Region region_of(const FeatureReader& reader, const std::string& file, const ReadOptions& options);

/// Returns `make()`. What is known of restarted labels goes in its warnings, or in its error.
Region noting_restarts(const RestartedLabels& labels, const std::string& file,
                       const ReadOptions& options, const std::function<Region()>& make);

struct Centre {
  Polygon::Vertex place{};  ///< NaN if there are no vertices.
  double area = 0;
};

/// The centre of mass of an outline; or the mean of its vertices, if it has no area.
Centre centre_of(const std::vector<Polygon::Part>& parts);

void keep_first_two_axes(std::vector<double>& coordinates, std::size_t dim);

/// What PostGIS's number stands for. None, or 0, states nothing.
Crs crs_of_srid(std::string_view srid);

}  // namespace cornerstat::cli
