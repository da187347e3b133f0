#include "read/features.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"

namespace cornerstat::cli {

PointTable points_of(const FeatureReader& reader, const std::string& file,
                     const ReadOptions& options) {
  const Places places{file, "feature"};
  const ColumnChoice choice = choose_columns({{"x"}, {"y"}, {"z"}}, {options.columns}, file);

  // The first point says whether there is a z, so features with no point are counted at the end.
  std::optional<TableBuilder> builder;
  std::vector<std::size_t> waiting;
  bool has_groups = false;
  std::vector<double> point;
  const auto add = [&](const std::vector<double>& position, std::size_t number,
                       std::string_view group) {
    for (std::size_t k = 0; k < point.size(); ++k) {
      point[k] =
          choice.coordinates[k] < position.size() ? position[choice.coordinates[k]] : std::nan("");
    }
    builder->add(point, number, group);
  };
  Crs crs = reader([&](const Feature& feature) {
    if (feature.has_lines || !feature.polygons.empty()) {
      throw InputError(fmt::format(
          "{}: this is a {}, not a point. Give a layer of points; polygons go in --window.",
          places.at(feature.number), feature.has_lines ? "line" : "polygon"));
    }
    has_groups = has_groups || feature.group;
    if (feature.points.empty()) {
      waiting.push_back(feature.number);
    } else if (!builder) {
      ColumnChoice used = choice;
      used.names.resize(choice.automatic && feature.points[0].size() < 3 ? 2 : used.names.size());
      point.resize(used.names.size());
      builder.emplace(places, used, options);
    }
    for (const auto& position : feature.points) {
      add(position, feature.number, feature.group.value_or(""));
    }
  });
  if (!builder) {
    reject_empty(file);
  }
  if (options.group_column && !has_groups) {
    throw InputError(fmt::format("{}: no feature has an attribute '{}'. Check --by.", file,
                                 *options.group_column));
  }
  for (const std::size_t number : waiting) {
    add({}, number, {});
  }
  PointTable table = builder->finish();
  table.crs = std::move(crs);
  return table;
}

Region region_of(const FeatureReader& reader, const std::string& file) {
  std::vector<Polygon::Part> parts;
  Crs crs = reader([&](const Feature& feature) {
    if (feature.has_lines || !feature.points.empty()) {
      throw InputError(
          fmt::format("{}, feature {}: a {} has no area. A window needs polygons alone.", file,
                      feature.number, feature.has_lines ? "line" : "point"));
    }
    parts.insert(parts.end(), feature.polygons.begin(), feature.polygons.end());
  });
  return {in_place(file, [&] { return Polygon::from_parts(parts); }), std::move(crs)};
}

}  // namespace cornerstat::cli
