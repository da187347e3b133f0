#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "read/formats.hpp"
#include "read/gdal.hpp"
#include "read/number.hpp"
#include "read/text/layout.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

/// From GDAL's OGRwkbGeometryType.
enum GeometryType : unsigned {
  unknown = 0,
  point = 1,
  polygon = 3,
  multi_point = 4,
  multi_polygon = 6,
  collection = 7,
  none = 100
};

Gdal::Owned open_dataset(const Gdal& gdal, const std::string& path) {
  if (!std::filesystem::is_regular_file(path)) {
    throw InputError(path + ": this format cannot be read from a pipe. Give the file's name.");
  }
  // No driver here follows links to other files or to the network, and an absolute path cannot be
  // taken for a connection string.
  const std::array<const char*, 7> drivers{
      "ESRI Shapefile", "GPKG", "FlatGeobuf", "XLSX", "ODS", "XLS", nullptr};
  const std::string name = (lower_case(path).ends_with(".zip") ? "/vsizip/" : "") +
                           std::filesystem::absolute(path).string();
  constexpr unsigned vector_data_with_errors = 0x04 | 0x40;
  void* dataset = gdal.call("GDALOpenEx", name.c_str(), vector_data_with_errors, drivers.data(),
                            nullptr, nullptr);
  const std::string failure = gdal.take_failure();
  if (dataset == nullptr) {
    throw InputError(
        fmt::format("{}: cannot be opened as a workbook or GIS file ({}). Check its extension, or "
                    "save it as CSV.",
                    path, failure));
  }
  return gdal.own(dataset, "GDALClose");
}

/// Sheets are read as comma-separated text.
ReadOptions for_cells(ReadOptions options) {
  options.delimiter = ',';
  return options;
}

/// One layer or sheet. Without `options.layer`, just one may be able to hold what is wanted.
class GdalLayer {
 public:
  enum class Wanted { points, polygons };

  GdalLayer(const std::string& path, const ReadOptions& options, Wanted wanted)
      : path_(path),
        options_(options),
        gdal_(Gdal::load(path + ": this format")),
        dataset_(open_dataset(gdal_, path)) {
    choose_layer(wanted);
  }

  [[nodiscard]] bool has_geometry() const {
    return gdal_.call<unsigned>("OGR_L_GetGeomType", layer_) != none;
  }

  /// A line for each row of the sheet.
  [[nodiscard]] Source as_text() const {
    const auto names = field_names();
    std::string text;
    const auto add_row = [&](const auto& cell_at) {
      for (std::size_t k = 0; k < names.size(); ++k) {
        text += k == 0 ? "\"" : ",\"";
        for (const char c : cell_at(k)) {
          text.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
        }
        text += '"';
      }
      text += '\n';
    };
    const bool is_sheet = !names.empty() && names[0] == "Field1";
    if (!is_sheet) {
      add_row([&](std::size_t k) { return names[k]; });
    }
    long long row = 0;
    for_each_feature([&](void* feature) {
      // A sheet's features are numbered by their rows.
      for (++row; is_sheet && row < gdal_.call<long long>("OGR_F_GetFID", feature); ++row) {
        text += '\n';
      }
      add_row([&](std::size_t k) {
        return gdal_.text("OGR_F_GetFieldAsString", feature, static_cast<int>(k));
      });
    });
    return Source::from_bytes(path_, std::move(text));
  }

  [[nodiscard]] Crs operator()(const FeatureSink& sink) const {
    const int group = options_.group_column ? gdal_.call<int>("OGR_L_FindFieldIndex", layer_,
                                                              options_.group_column->c_str(), 1)
                                            : -1;
    if (options_.group_column && group < 0) {
      throw InputError(fmt::format("{}: there is no attribute '{}'. Give --by from: {}.", path_,
                                   *options_.group_column, joined(field_names(), ", ")));
    }
    std::size_t count = 0;
    for_each_feature([&](void* handle) {
      Feature feature{.number = ++count};
      add_geometry(gdal_.call("OGR_F_GetGeometryRef", handle), feature);
      if (group >= 0) {
        feature.group = gdal_.text("OGR_F_GetFieldAsString", handle, group);
      }
      sink(feature);
    });
    void* system = gdal_.call("OGR_L_GetSpatialRef", layer_);
    // A GeoPackage must name a system, and has placeholders for having none.
    if (system == nullptr || gdal_.text("OSRGetName", system).starts_with("Undefined")) {
      return {};
    }
    char* wkt = nullptr;
    const std::array<const char*, 2> format{"FORMAT=WKT2", nullptr};
    gdal_.call<int>("OSRExportToWktEx", system, &wkt, format.data());
    const auto owned = gdal_.own(wkt, "VSIFree");
    return {.kind = Crs::Kind::named, .definition = wkt == nullptr ? "" : wkt};
  }

 private:
  void choose_layer(Wanted wanted) {
    const std::string_view flag = wanted == Wanted::points ? "--layer" : "--window-layer";
    std::vector<std::string> names;
    std::vector<void*> layers;
    std::array<std::vector<void*>, 2> candidates;  // With the wanted geometry, and with none.
    for (int k = 0; k < gdal_.call<int>("GDALDatasetGetLayerCount", dataset_.get()); ++k) {
      void* layer = layers.emplace_back(gdal_.call("GDALDatasetGetLayer", dataset_.get(), k));
      names.push_back(gdal_.text("OGR_L_GetName", layer));
      const auto type =
          gdal_.call<unsigned>("OGR_GT_Flatten", gdal_.call<unsigned>("OGR_L_GetGeomType", layer));
      const bool has_points = type == point || type == multi_point;
      if (type == none && gdal_.call<long long>("OGR_L_GetFeatureCount", layer, 1) > 0) {
        candidates[1].push_back(layer);
      } else if (type == unknown || (type != none && has_points == (wanted == Wanted::points))) {
        candidates[0].push_back(layer);
      }
    }
    if (options_.layer) {
      std::size_t index = std::ranges::find(names, *options_.layer) - names.begin();
      for (std::size_t k = 0; index == names.size() && k < names.size(); ++k) {
        index = *options_.layer == std::to_string(k + 1) ? k : index;
      }
      if (index == names.size()) {
        throw InputError(fmt::format("{}: there is no layer or sheet '{}'. Give {} from: {}.",
                                     path_, *options_.layer, flag, joined(names, ", ")));
      }
      layer_ = layers[index];
      return;
    }
    if (layers.size() > 1 && candidates[0].empty()) {
      std::erase_if(candidates[1], [this](void* sheet) {  // Sheets of notes hold no numbers.
        layer_ = sheet;
        Source cells = as_text();
        return find_layout(cells, for_cells({})).columns.empty();
      });
    }
    const auto& fitting = layers.size() == 1 ? layers : candidates[candidates[0].empty() ? 1 : 0];
    if (layers.empty()) {
      reject_empty(path_);
    }
    if (fitting.size() != 1) {
      throw InputError(fmt::format("{}: has several layers or sheets. Give {} from: {}.", path_,
                                   flag, joined(names, ", ")));
    }
    layer_ = fitting[0];
  }

  [[nodiscard]] std::vector<std::string> field_names() const {
    void* definition = gdal_.call("OGR_L_GetLayerDefn", layer_);
    std::vector<std::string> names(gdal_.call<int>("OGR_FD_GetFieldCount", definition));
    for (std::size_t k = 0; k < names.size(); ++k) {
      names[k] = gdal_.text("OGR_Fld_GetNameRef",
                            gdal_.call("OGR_FD_GetFieldDefn", definition, static_cast<int>(k)));
    }
    return names;
  }

  void for_each_feature(const std::function<void(void*)>& visit) const {
    gdal_.call<void>("OGR_L_ResetReading", layer_);
    while (true) {
      const auto feature = gdal_.own(gdal_.call("OGR_L_GetNextFeature", layer_), "OGR_F_Destroy");
      // A damaged file looks like one that has ended, but for this.
      if (const std::string failure = gdal_.take_failure(); !failure.empty()) {
        throw InputError(
            fmt::format("{}: is damaged ({}). Copy or export it again.", path_, failure));
      }
      if (!feature) {
        return;
      }
      visit(feature.get());
    }
  }

  void add_geometry(void* geometry, Feature& feature) const {
    if (geometry == nullptr || gdal_.call<int>("OGR_G_IsEmpty", geometry) != 0) {
      return;
    }
    if (gdal_.call<int>("OGR_G_HasCurveGeometry", geometry, 0) != 0) {
      constexpr double degrees_per_piece = 0.1;
      const auto straight =
          gdal_.own(gdal_.call("OGR_G_GetLinearGeometry", geometry, degrees_per_piece, nullptr),
                    "OGR_G_DestroyGeometry");
      add_geometry(straight.get(), feature);
      return;
    }
    const auto type = gdal_.call<unsigned>("OGR_GT_Flatten",
                                           gdal_.call<unsigned>("OGR_G_GetGeometryType", geometry));
    const auto position = [this](void* of, int index) {
      std::array<double, 3> xyz{};
      gdal_.call<void>("OGR_G_GetPoint", of, index, xyz.data(), &xyz[1], &xyz[2]);
      return xyz;
    };
    if (type == point) {
      const auto xyz = position(geometry, 0);
      feature.points.emplace_back(
          xyz.begin(), xyz.begin() + (gdal_.call<int>("OGR_G_Is3D", geometry) != 0 ? 3 : 2));
      return;
    }
    if (type != polygon && type != multi_point && type != multi_polygon && type != collection) {
      feature.has_lines = true;
      return;
    }
    for (int k = 0; k < gdal_.call<int>("OGR_G_GetGeometryCount", geometry); ++k) {
      void* member = gdal_.call("OGR_G_GetGeometryRef", geometry, k);
      if (type != polygon) {
        add_geometry(member, feature);
        continue;
      }
      Polygon::Ring& ring = k == 0 ? feature.polygons.emplace_back().boundary
                                   : feature.polygons.back().holes.emplace_back();
      for (int i = 0; i < gdal_.call<int>("OGR_G_GetPointCount", member); ++i) {
        const auto [x, y, z] = position(member, i);
        ring.push_back({x, y});
      }
    }
  }

  std::string path_;
  const ReadOptions& options_;
  const Gdal& gdal_;
  Gdal::Owned dataset_;
  void* layer_ = nullptr;
};

}  // namespace

PointTable read_layer_points(Source& source, const ReadOptions& options) {
  const GdalLayer layer(source.name(), options, GdalLayer::Wanted::points);
  if (layer.has_geometry()) {
    return points_of(std::cref(layer), source.name(), options);
  }
  Source cells = layer.as_text();
  return read_text_table(cells, for_cells(options));
}

Region read_layer_window(Source& source, const ReadOptions& options) {
  const GdalLayer layer(source.name(), options, GdalLayer::Wanted::polygons);
  if (layer.has_geometry()) {
    return region_of(std::cref(layer), source.name());
  }
  Source cells = layer.as_text();
  return read_table_window(cells, for_cells(options));
}

}  // namespace cornerstat::cli
