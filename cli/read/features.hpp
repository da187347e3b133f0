#pragma once

#include <functional>

#include "read/source.hpp"
#include "read/table.hpp"

// GIS formats, each reduced to a stream of features.
namespace cornerstat::cli {

struct Feature {
  std::size_t number = 0;  ///< From 1.
  std::vector<std::vector<double>> points{};
  std::vector<Polygon::Part> polygons{};
  bool has_lines = false;

  /// Its value of `ReadOptions::group_column`, if it has that attribute.
  std::optional<std::string> group{};
};

/// Hands each feature of a layer to the sink, and returns the layer's reference system.
using FeatureSink = std::function<void(const Feature&)>;
using FeatureReader = std::function<Crs(const FeatureSink&)>;

PointTable points_of(const FeatureReader& reader, const std::string& file,
                     const ReadOptions& options);

using frontend::Region;

/// The union of the features.
Region region_of(const FeatureReader& reader, const std::string& file);

}  // namespace cornerstat::cli
