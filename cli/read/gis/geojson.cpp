#include <fmt/format.h>

#include <istream>
#include <nlohmann/json.hpp>

#include "read/formats.hpp"
#include "read/limits.hpp"

// A feature collection, a feature, an array of features or a bare geometry.
namespace cornerstat::cli {
namespace {

using Json = nlohmann::json;

/// Lets the JSON parser pull from a source, up to a limit on what is held at once.
class SourceBuffer : public std::streambuf {
 public:
  explicit SourceBuffer(Source& source) : source_(source) {}

  /// What has been parsed so far is no longer in memory.
  void release() { held_ = 0; }

 private:
  int_type underflow() override {
    source_.skip(egptr() - eback());
    const std::string_view bytes = source_.peek(1).substr(0, 4096);
    if ((held_ += bytes.size()) > max_record_bytes) {
      throw InputError(
          fmt::format("{}: one feature is past the limit of {} MB. Simplify or split it.",
                      source_.name(), max_record_bytes >> 20));
    }
    char* begin = const_cast<char*>(bytes.data());  // A stream that is only read never writes.
    setg(begin, begin, begin + bytes.size());
    return bytes.empty() ? traits_type::eof() : traits_type::to_int_type(*begin);
  }

  Source& source_;
  std::size_t held_ = 0;
};

class GeoJsonReader {
 public:
  GeoJsonReader(Source& source, const ReadOptions& options)
      : file_(source.name()), buffer_(source), options_(options) {}

  Crs operator()(const FeatureSink& sink) {
    sink_ = sink;
    try {
      read_document();
    } catch (const Json::parse_error& error) {
      const std::string_view what = error.what();
      throw InputError(fmt::format(
          "{}: is not valid JSON ({}). Export it again, or give --encoding if it is not UTF-8.",
          file_, what.substr(what.find(' ') + 1, 200)));
    } catch (const Json::exception&) {
      throw InputError(
          fmt::format("{}, feature {}: is not valid GeoJSON. Export it again.", file_, count_ + 1));
    }
    return crs_;
  }

 private:
  /// Each feature is used and dropped as soon as it is complete, so memory does not grow.
  void read_document() {
    using Event = Json::parse_event_t;
    const auto on_event = [this](int depth, Event event, Json& value) {
      if (static_cast<std::size_t>(depth) > max_nesting) {
        throw InputError(fmt::format("{}: nests deeper than the limit of {}. Export it again.",
                                     file_, max_nesting));
      }
      if (event != Event::object_end || depth > 2 || !value.contains("type") ||
          value["type"] != "Feature") {
        return true;
      }
      note_crs(value);
      emit(value["geometry"], value["properties"]);
      return false;
    };
    std::istream stream(&buffer_);
    const Json root = Json::parse(stream, on_event);
    // Every feature has been taken out, so what is left in their list is something else.
    const Json& rest = root.contains("features") ? root["features"] : root;
    if (rest.is_array() && !rest.empty()) {
      throw InputError(fmt::format(
          "{}: is not valid GeoJSON: {} of its entries lack the type \"Feature\". Export it again.",
          file_, rest.size()));
    }
    if (!root.is_object()) {
      return;
    }
    note_crs(root);
    if (root.at("type") != "FeatureCollection") {
      emit(root, {});
    }
  }

  /// From GeoJSON before 2016, and still written for projected data.
  void note_crs(const Json& object) {
    if (object.contains("crs") && object["crs"].is_object()) {
      crs_ = {.kind = Crs::Kind::named,
              .definition = object["crs"].at("properties").at("name").get<std::string>()};
    }
  }

  void emit(const Json& geometry, const Json& properties) {
    Feature feature{.number = count_ + 1};
    add_geometry(geometry, feature);
    if (options_.group_column && properties.contains(*options_.group_column)) {
      const Json& value = properties[*options_.group_column];
      feature.group =
          value.is_string() ? value.get<std::string>() : (value.is_null() ? "" : value.dump());
    }
    sink_(feature);
    ++count_;
    buffer_.release();
  }

  void add_geometry(const Json& geometry, Feature& feature) const {
    if (geometry.is_null()) {
      return;
    }
    const auto type = geometry.at("type").get<std::string>();
    if (type == "GeometryCollection") {
      for (const Json& member : geometry.at("geometries")) {
        add_geometry(member, feature);
      }
      return;
    }
    const Json& coordinates = geometry.at("coordinates");
    if (type.starts_with("Multi")) {
      for (const Json& member : coordinates) {
        add_simple(type.substr(5), member, feature);
      }
    } else {
      add_simple(type, coordinates, feature);
    }
  }

  void add_simple(const std::string& type, const Json& coordinates, Feature& feature) const {
    if (coordinates.empty()) {
      return;
    }
    if (type == "Point") {
      feature.points.push_back(coordinates.get<std::vector<double>>());
    } else if (type == "Polygon") {
      const auto rings = coordinates.get<std::vector<Polygon::Ring>>();
      feature.polygons.push_back({rings[0], {rings.begin() + 1, rings.end()}});
    } else if (type == "LineString") {
      feature.has_lines = true;
    } else {
      throw InputError(fmt::format(
          "{}, feature {}: has a type of geometry that GeoJSON does not. Export it again.", file_,
          feature.number));
    }
  }

  std::string file_;
  SourceBuffer buffer_;
  const ReadOptions& options_;
  FeatureSink sink_;
  std::size_t count_ = 0;
  Crs crs_{.kind = Crs::Kind::presumed};
};

}  // namespace

bool is_json(Source& source, const ReadOptions& /*options*/) {
  std::string start(source.peek(256).substr(0, 256));
  std::erase_if(start, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
  return start.starts_with("{\"") || start.starts_with("[{") || start.starts_with("[[") ||
         start.starts_with("{}");
}

PointTable read_geojson_points(Source& source, const ReadOptions& options) {
  return points_of(GeoJsonReader(source, options), source.name(), options);
}

Region read_geojson_window(Source& source, const ReadOptions& options) {
  return region_of(GeoJsonReader(source, options), source.name());
}

}  // namespace cornerstat::cli
