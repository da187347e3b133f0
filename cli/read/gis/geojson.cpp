#include <fmt/format.h>

#include <istream>
#include <nlohmann/json.hpp>

#include "frontend/ascii.hpp"
#include "frontend/column_names.hpp"
#include "read/crs.hpp"
#include "read/formats.hpp"
#include "read/limits.hpp"
#include "words.hpp"

// A feature collection, a feature, an array of features or a bare geometry.
namespace cornerstat::cli {
namespace {

using Json = nlohmann::json;

/// Lets the JSON parser pull from a source, up to a limit on what is held at once. The NaN and
/// Infinity that Python and Java write are no JSON, so they become null.
class SourceBuffer : public std::streambuf {
 public:
  explicit SourceBuffer(Source& source) : source_(source) {}

  /// What has been parsed so far is no longer in memory.
  void release() { held_ = 0; }

 private:
  int_type underflow() override {
    constexpr std::size_t piece = 4096;
    const std::string_view bytes = source_.peek(piece + 16);  // A word may run past the piece.
    std::size_t used = 0;
    for (text_.clear(); used < std::min(piece, bytes.size());) {
      used += append_next(bytes.substr(used));
    }
    source_.skip(used);
    if ((held_ += used) > max_record_bytes) {
      throw InputError(
          fmt::format("{}: one feature is past the limit of {} MB. Simplify or split it.",
                      source_.name(), max_record_bytes >> 20));
    }
    setg(text_.data(), text_.data(), text_.data() + text_.size());
    return text_.empty() ? traits_type::eof() : traits_type::to_int_type(text_[0]);
  }

  /// Returns how many bytes that took.
  std::size_t append_next(std::string_view rest) {
    const char c = rest[0];
    if (!is_in_string_ && (c == 'N' || c == 'I' || c == '-')) {
      for (const std::string_view word : {"NaN"sv, "Infinity"sv, "-Infinity"sv}) {
        if (rest.starts_with(word)) {
          text_ += "null";
          return word.size();
        }
      }
    }
    is_in_string_ ^= c == '"' && !is_escaped_;
    is_escaped_ = c == '\\' && !is_escaped_;
    text_ += c;
    return 1;
  }

  Source& source_;
  std::string text_;
  bool is_in_string_ = false;
  bool is_escaped_ = false;
  std::size_t held_ = 0;
};

class GeoJsonReader {
 public:
  GeoJsonReader(Source& source, const ReadOptions& options)
      : file_(source.name()),
        buffer_(source),
        options_(options),
        group_pieces_(options.group_pieces()) {}

  LayerFacts operator()(const FeatureSink& sink) {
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
    return facts_;
  }

 private:
  /// Each feature is used and dropped as soon as it is complete, so memory does not grow.
  void read_document() {
    using Event = Json::parse_event_t;
    // Only the root, the members of a root array, and those of "features" or "geometries" are data.
    int data_depth = 0;
    bool are_geometries = false;
    const auto on_event = [&](int depth, Event event, Json& value) {
      if (static_cast<std::size_t>(depth) > max_nesting) {
        throw InputError(fmt::format("{}: nests deeper than the limit of {}. Export it again.",
                                     file_, max_nesting));
      }
      if (depth == 0 && event == Event::array_start) {
        data_depth = 1;
      } else if (depth == 1 && event == Event::key) {
        are_geometries = value == "geometries";
        data_depth = value == "features" || are_geometries ? 2 : 0;
      }
      if (event != Event::object_end || depth == 0 || depth != data_depth ||
          !value.contains("type") || (value["type"] != "Feature" && !are_geometries)) {
        return true;
      }
      note_crs(value);
      if (value["type"] != "Feature") {
        emit_with_own_members(value);
        return false;
      }
      if (Json& own = value["properties"]; std::ranges::count(group_pieces_, "id") > 0 &&
                                           value.contains("id") && !own.contains("id")) {
        own["id"] = value["id"];
      }
      emit(value["geometry"], std::move(value["properties"]));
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
    if (root.at("type") == "FeatureCollection") {
      facts_.name = text_of(root.value("name", Json()));
    } else if (root["type"] == "GeometryCollection" && !root.contains("features") &&
               root.at("geometries").empty()) {
      return;
    } else if (count_ > 0) {
      throw InputError(file_ +
                       ": is not valid GeoJSON: it has \"features\" but not the type "
                       "\"FeatureCollection\", or stray \"geometries\". Export it again.");
    } else if (root["type"] == "Feature") {
      emit(root.value("geometry", Json()), root.value("properties", Json()));
    } else {
      emit(root, {});
    }
  }

  /// From GeoJSON before 2016, and still written for projected data. A link is never followed.
  void note_crs(const Json& object) {
    if (!object.contains("crs") || !object["crs"].is_object()) {
      return;
    }
    const Json given = object["crs"].value("properties", Json::object());
    const std::string name = given.contains("code")
                                 ? "EPSG:" + text_of(given["code"])
                                 : text_of(given.value("name", given.value("href", Json("?"))));
    Crs& crs = facts_.crs;
    if (crs.kind == Crs::Kind::named &&
        code_of(crs.definition).value_or(crs.definition) != code_of(name).value_or(name)) {
      throw InputError(fmt::format(
          "{}: names two reference systems, '{}' and '{}'. Reproject the features to one.", file_,
          shortened(crs.definition), shortened(name)));
    }
    crs = {.kind = Crs::Kind::named, .definition = name};
  }

  static std::string text_of(const Json& value) {
    return value.is_string() ? value.get<std::string>() : (value.is_null() ? "" : value.dump());
  }

  /// By its name, or by names with points between them for one inside another.
  static const Json* property(const Json& properties, const std::string& name) {
    if (properties.contains(name)) {
      return &properties[name];
    }
    const std::size_t point = name.find('.');
    const std::string outer = name.substr(0, point);
    return point != std::string::npos && properties.contains(outer)
               ? property(properties[outer], name.substr(point + 1))
               : nullptr;
  }

  /// The names in a flag's list, as these properties have them.
  static std::vector<std::string> names_in(const Json& properties,
                                           const std::vector<std::string>& pieces) {
    return rejoined(pieces, [&](auto& name) { return property(properties, name) != nullptr; });
  }

  /// At any depth, named as `property` takes them.
  void add_numbers(const Json& object, const std::string& prefix, Feature& feature) const {
    for (const auto& item : object.items()) {
      const std::string name = prefix + item.key();
      if (name == options_.group_column || std::ranges::count(group_pieces_, name) > 0) {
        continue;
      }
      if (item.value().is_number()) {
        feature.marks.emplace_back(name, text_of(item.value()));
      } else if (item.value().is_object()) {
        add_numbers(item.value(), name + ".", feature);
      }
    }
  }

  void add_marks(const Json& properties, Feature& feature) const {
    if (options_.wants_all_values()) {
      return add_numbers(properties, "", feature);
    }
    for (const std::string& name : names_in(properties, options_.mark_columns)) {
      if (const Json* value = property(properties, name)) {
        feature.marks.emplace_back(name, text_of(*value));
      }
    }
  }

  void add_group(const Json& properties, Feature& feature) {
    std::vector<std::string> parts;
    for (const std::string& name : names_in(properties, group_pieces_)) {
      const Json* value = property(properties, name);
      if (value == nullptr) {
        return;
      }
      parts.push_back(text_of(*value));
      if (value->is_object() && !value->empty() && facts_.warnings.empty()) {
        facts_.warnings.push_back(
            fmt::format("{0}: {1} has parts of its own, and all of them tell the groups apart. To "
                        "go by one, pass {2} {1}.{3}.",
                        file_, name, options_.group_flag,
                        value->contains("name") ? "name" : shortened(value->begin().key())));
      }
    }
    feature.group = group_name(parts);
  }

  void add_images(const Json& properties, Feature& feature) {
    constexpr std::size_t most_names = 1000;
    for (const auto& item : properties.items()) {
      if (is_image_.size() < most_names && !is_image_.contains(item.key())) {
        is_image_[item.key()] = names_an_image(item.key());
      }
      if (const auto known = is_image_.find(item.key());
          known != is_image_.end() && known->second) {
        feature.images.emplace_back(item.key(), text_of(item.value()));
      }
    }
  }

  /// Some programs write a list of {name, value} in the place of an object.
  static void unfold_lists(Json& properties) {
    const auto is_pair = [](const Json& entry) {
      return entry.contains("name") && entry.contains("value");
    };
    for (Json& list : properties) {
      if (list.is_array() && !list.empty() && std::all_of(list.begin(), list.end(), is_pair)) {
        Json object;
        for (const Json& entry : list) {
          object[text_of(entry["name"])] = entry["value"];
        }
        list = std::move(object);
      }
    }
  }

  /// A member of a collection of geometries has no properties, so its own members serve.
  void emit_with_own_members(const Json& geometry) {
    Json properties = geometry.value("properties", Json::object());
    for (const auto& item : geometry.items()) {
      if (!is_listed(item.key(), " type coordinates geometries crs properties ")) {
        properties[item.key()] = item.value();
      }
    }
    emit(geometry, std::move(properties));
  }

  void emit(const Json& geometry, Json properties) {
    Feature feature{.number = count_ + 1};
    add_geometry(geometry, feature);
    if (properties.is_object()) {
      unfold_lists(properties);
      add_marks(properties, feature);
      add_images(properties, feature);
      if (options_.group_column) {
        add_group(properties, feature);
      }
    }
    for (std::size_t k = 0; needs_classes(options_) && k < class_attributes.size(); ++k) {
      const Json* value = property(properties, class_attributes.at(k));
      feature.classes.push_back(value != nullptr && value->is_primitive() ? text_of(*value) : "");
    }
    sink_(feature);
    ++count_;
    buffer_.release();
  }

  void add_geometry(const Json& geometry, Feature& feature) {
    if (geometry.is_null()) {
      return;
    }
    note_crs(geometry);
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
      auto& point = feature.points.emplace_back();
      for (const Json& x : coordinates.get_ref<const Json::array_t&>()) {
        point.push_back(x.is_null() ? std::nan("") : x.get<double>());
      }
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
  std::vector<std::string> group_pieces_;
  std::unordered_map<std::string, bool> is_image_;  ///< By the name of a property.
  FeatureSink sink_;
  std::size_t count_ = 0;
  LayerFacts facts_{{.kind = Crs::Kind::presumed}};
};

}  // namespace

bool is_json(Source& source, const ReadOptions& /*options*/) {
  std::string start(source.peek(4096).substr(0, 4096));
  std::erase_if(start, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
  return start.starts_with("{\"") || start.starts_with("[{") || start.starts_with("[[") ||
         start.starts_with("{}");
}

PointTable read_geojson_points(Source& source, const ReadOptions& options) {
  return points_of(GeoJsonReader(source, options), source.name(), options);
}

Region read_geojson_window(Source& source, const ReadOptions& options) {
  return region_of(GeoJsonReader(source, options), source.name(), options);
}

}  // namespace cornerstat::cli
