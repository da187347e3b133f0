#include "bindings/input.hpp"

#include <fmt/format.h>

#include "frontend/output/records.hpp"
#include "geometry/dimension.hpp"

namespace cornerstat::bindings {
namespace {

Polygon::Ring ring_from(const Value& value) {
  Matrix vertices;
  convert(value, "a polygon's ring", vertices);
  if (vertices.columns < 2) {
    throw InputError("a polygon's ring needs a row of x and y for each vertex");
  }
  Polygon::Ring ring(vertices.rows);
  for (std::size_t i = 0; i < ring.size(); ++i) {
    ring[i] = {vertices(i, 0), vertices(i, 1)};
  }
  return ring;
}

std::vector<Polygon::Ring> rings_from(const Value& value) {
  std::vector<Polygon::Ring> rings;
  std::ranges::transform(items_of(value), std::back_inserter(rings), ring_from);
  return rings;
}

Value ring_value(const Polygon::Ring& ring) {
  Matrix vertices(ring.size(), 2);
  for (std::size_t i = 0; i < ring.size(); ++i) {
    std::ranges::copy(ring[i], &vertices(i, 0));
  }
  return vertices;
}

List rings_of(const Polygon::Part& part) {
  List rings = list_of(part.holes, ring_value);
  rings.insert(rings.begin(), ring_value(part.boundary));
  return rings;
}

Crs crs_from(const Value& value) {
  const Value& kind = value.as<Record>() != nullptr ? value["kind"] : value;
  constexpr auto kinds = std::to_array<std::string_view>({"planar", "lonlat"});
  return kind.is_null()
             ? Crs()
             : Crs{choice_from(kind, "crs", kinds) == 0 ? Crs::Kind::planar : Crs::Kind::geographic,
                   read_or(value, "definition", std::string()),
                   read_or(value, "is_mercator", false)};
}

Region region_from(const Value& value, const Crs& crs) {
  if (value["parts"].is_null()) {
    return {Polygon::from_rings(rings_from(value["rings"])), crs};
  }
  std::vector<Polygon::Part> parts;
  for (const Value& part : items_of(value["parts"])) {
    if (const auto rings = rings_from(part); !rings.empty()) {
      parts.push_back({rings[0], {rings.begin() + 1, rings.end()}});
    }
  }
  if (!read_or(value, "great_circles", false)) {
    return {Polygon::from_parts(parts), crs};
  }
  return {
      .polygon = Polygon::from_parts(along_great_circles(parts)),
      .crs = crs,
      .advice = " As in sf, its edges are great circles; sf_use_s2(FALSE) makes them straight."};
}

GivenPoints points_from(const Value& arguments) {
  const auto* view = arguments["points"].as<PointsView>();
  GivenPoints given;
  given.view = view != nullptr
                   ? *view
                   : PointsView::row_major(nullptr, 0, required<std::size_t>(arguments, "dim"));
  read(arguments, "columns_are_automatic", given.columns_are_automatic);
  given.boxes = static_cast<Boxes>(read_or(arguments, "form_of_boxes", std::size_t{0}));
  given.crs = crs_from(arguments["crs"]);
  if (given.view.dim() > max_dim) {
    throw InputError(
        fmt::format("the points have {} coordinates each, and the limit is {}; give one row per "
                    "point, transposing if need be",
                    given.view.dim(), max_dim));
  }
  given.source.columns = read_or(arguments, "columns", axis_names(given.view.dim()));
  given.crs_is_in_view = given.crs.kind == Crs::Kind::geographic;
  const auto labels = read_or(arguments, "labels", std::vector<double>());
  given.labels.assign(labels.begin(), labels.end());
  if (!labels.empty()) {
    detail::check_label_count(labels.size(), given.view.size());
  }
  return given;
}

InputOptions options_from(const Value& arguments) {
  const auto transform = [&arguments](Polygon::Ring& vertices, const Crs& from, const Crs& to) {
    const auto name = [](const Crs& crs) {
      return crs.definition.empty() ? "EPSG:4326" : crs.definition;
    };
    const Value moved = std::get<Callback>(arguments["transform"].held)(
        Record{{"vertices", ring_value(vertices)}, {"from", name(from)}, {"to", name(to)}});
    vertices = moved.is_null() ? vertices : ring_from(moved);
    return !moved.is_null();
  };
  return {wording_from(arguments), read_or(arguments, "drop_missing", false),
          read_or(arguments, "drop_outside", false), transform,
          read_or(arguments, "jitter", false)};
}

}  // namespace

List rings_in(const std::vector<Polygon::Part>& parts) {
  List rings;
  for (const auto& part : parts) {
    std::ranges::move(rings_of(part), std::back_inserter(rings));
  }
  return rings;
}

Wording wording_from(const Value& arguments) {
  return {read_or(arguments, "interface", std::string()) == "r" ? Interface::r : Interface::python};
}

Ranges ranges_from(const Value& value) {
  const auto* array = value.as<Array>();
  if (array == nullptr || array->shape.empty() || array->shape.size() > 2 ||
      array->shape.back() != 2 || array->values.empty()) {
    throw InputError("a box needs a pair of numbers, lower and upper, for each axis");
  }
  Ranges ranges;
  for (std::size_t j = 0; j < array->values.size(); ++j) {
    (j % 2 == 0 ? ranges.lower : ranges.upper).push_back(array->values[j]);
  }
  return ranges;
}

GivenWindow window_from(const Value& value, const Value& crs) {
  const auto* text = value.as<std::string>();
  if (value.is_null() || (text != nullptr && *text == "bounds")) {
    return {DataBounds{}};
  }
  if (text == nullptr) {
    return value.as<Record>() != nullptr ? GivenWindow{region_from(value, crs_from(crs))}
                                         : GivenWindow{ranges_from(value)};
  }
  if (*text != "unit" && text->find('(') == std::string::npos) {
    throw InputError(
        "the window must be \"unit\", \"bounds\", a pair of numbers for each axis, or a polygon");
  }
  return *text == "unit" ? GivenWindow{UnitBox{}} : GivenWindow{Region{Polygon::from_wkt(*text)}};
}

Input::Input(const Value& arguments)
    : Sample(points_from(arguments), window_from(arguments["window"], arguments["window_crs"]),
             options_from(arguments)),
      arguments_(arguments) {}

Record Input::setting() const {
  Value window = arguments_["window"];
  if (reprojected_parts()) {
    window = Record{{"parts", list_of(*reprojected_parts(), rings_of)}};
  } else if (window.as<Array>() != nullptr) {
    const Box& box = stated_window().box().value();
    Matrix ranges(box.dim(), 2);
    for (std::size_t k = 0; k < box.dim(); ++k) {
      ranges(k, 0) = box.lower()[k];
      ranges(k, 1) = box.upper()[k];
    }
    window = ranges;
  }
  return {{"window", window},
          {"columns", source().columns},
          {"dim", points().dim()},
          {"crs", source().is_geographic ? "lonlat" : "planar"}};
}

Value Input::finish(Record record, const std::vector<Warning>& warnings) const {
  return merged(std::move(record), warnings_record(source().warnings, warnings, arguments_));
}

Value Input::finish(Record record, const Provenance& source, const WindowSummary& window,
                    const std::vector<Warning>& warnings) const {
  const List rings = window.polygon ? rings_in(window.polygon->parts()) : List();
  const Value context = context_of(source, window);
  record = merged(std::move(record), *context.as<Record>());
  return merged(merged(std::move(record), warnings_record(source.warnings, warnings, arguments_)),
                {{"window", merged(*context["window"].as<Record>(), {{"rings", rings}})},
                 {"setting", setting()}});
}

Record warnings_record(std::vector<Notice> notices, const std::vector<Warning>& warnings,
                       const Value& arguments) {
  wording_from(arguments).add(notices, warnings);
  return {{"warnings", list_of(notices, [](const Notice& notice) {
             return Record{{"kind", notice.kind}, {"message", notice.message}};
           })}};
}

}  // namespace cornerstat::bindings
