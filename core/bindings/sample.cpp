#include "bindings/sample.hpp"

#include <fmt/format.h>

#include "cornerstat/duplicates.hpp"
#include "cornerstat/error.hpp"
#include "frontend/column_names.hpp"
#include "frontend/ranges.hpp"

namespace cornerstat::bindings {
namespace {

frontend::Ranges ranges_from(const Value& value) {
  const auto* array = value.as<Array>();
  if (array == nullptr || array->shape.empty() || array->shape.size() > 2 ||
      array->shape.back() != 2 || array->values.empty()) {
    throw InputError("a box needs a pair of numbers, lower and upper, for each axis");
  }
  frontend::Ranges ranges;
  for (std::size_t j = 0; j < array->values.size(); ++j) {
    (j % 2 == 0 ? ranges.lower : ranges.upper).push_back(array->values[j]);
  }
  return ranges;
}

std::vector<Polygon::Ring> rings_from(const Value& value) {
  std::vector<Polygon::Ring> rings;
  for (const Value& item : items_of(value)) {
    Matrix vertices;
    convert(item, "a polygon's ring", vertices);
    if (vertices.columns < 2) {
      throw InputError("a polygon's ring needs a row of x and y for each vertex");
    }
    Polygon::Ring& ring = rings.emplace_back(vertices.rows);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      ring[i] = {vertices(i, 0), vertices(i, 1)};
    }
  }
  return rings;
}

Polygon polygon_from(const Value& value) {
  if (!value["wkt"].is_null()) {
    return Polygon::from_wkt(required<std::string>(value, "wkt"));
  }
  if (value["parts"].is_null()) {
    return Polygon::from_rings(rings_from(value["rings"]));
  }
  std::vector<Polygon::Part> parts;
  for (const Value& part : items_of(value["parts"])) {
    if (const auto rings = rings_from(part); !rings.empty()) {
      parts.push_back({rings[0], {rings.begin() + 1, rings.end()}});
    }
  }
  return Polygon::from_parts(parts);
}

PointsView points_from(const Value& arguments) {
  if (const auto* view = arguments["points"].as<PointsView>()) {
    if (view->dim() > max_dim) {
      throw InputError(fmt::format(
          "the points have {} coordinates each, and the limit is {}; give one row per point, "
          "transposing if need be",
          view->dim(), max_dim));
    }
    return *view;
  }
  return PointsView::row_major(nullptr, 0, required<std::size_t>(arguments, "dim"));
}

Points in_order(PointsView points, const std::vector<std::size_t>& order) {
  std::vector<double> coordinates(points.size() * order.size());
  for (std::size_t j = 0; j < coordinates.size(); ++j) {
    coordinates[j] = points(j / order.size(), order[j % order.size()]);
  }
  return {order.size(), std::move(coordinates)};
}

Value window_record(const WindowSummary& window) {
  List rings;
  const auto add = [&rings](const Polygon::Ring& ring) {
    Matrix vertices(ring.size(), 2);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      std::ranges::copy(ring[i], &vertices(i, 0));
    }
    rings.emplace_back(std::move(vertices));
  };
  if (window.polygon) {
    for (const auto& part : window.polygon->parts()) {
      add(part.boundary);
      std::ranges::for_each(part.holes, add);
    }
  }
  return Record{{"lower", window.lower},
                {"upper", window.upper},
                {"estimated", window.estimated},
                {"rings", rings}};
}

/// What is known of the coordinates. `presumed_lonlat` is for points in a geographic window.
enum System : std::size_t { unstated, planar, lonlat, mercator, presumed_lonlat };

std::size_t system_from(const Value& crs) {
  constexpr auto names =
      std::to_array<std::string_view>({"auto", "planar", "lonlat", "mercator", "window-lonlat"});
  return crs.is_null() ? unstated : choice_from(crs, "crs", names);
}

}  // namespace

Window window_from(const Value& value, std::size_t dim) {
  const auto* text = value.as<std::string>();
  if (value.is_null() || (text != nullptr && *text == "bounds")) {
    return Window::data_bounds();
  }
  if (text != nullptr && *text != "unit") {
    if (text->find('(') == std::string::npos) {
      throw InputError(
          "the window must be \"unit\", \"bounds\", a pair of numbers for each axis, or a polygon");
    }
    return Polygon::from_wkt(*text);
  }
  if (value.as<Record>() != nullptr) {
    return polygon_from(value);
  }
  if (text != nullptr) {
    return Box::unit(dim);
  }
  const auto [lower, upper] = ranges_from(value);
  return Box(lower, upper);
}

Sample::Sample(const Value& arguments)
    : points_(points_from(arguments)),
      columns_(read_or(arguments, "columns", axis_names(std::min(points_.dim(), max_dim)))) {
  setting_ = {{"window", arguments["window"]}, {"columns", columns_}, {"dim", points_.dim()}};
  const std::size_t system = system_from(arguments["crs"]);
  const auto order =
      system == planar || system == mercator ? std::nullopt : frontend::longitude_first(columns_);
  if (order) {
    order_ = *order;
    points_ = reordered_.emplace(in_order(points_, order_));
    std::ranges::transform(order_, columns_.begin(),
                           [given = columns_](std::size_t k) { return given[k]; });
  }
  const bool on_globe = order || system == lonlat ||
                        (system == presumed_lonlat && frontend::could_be_degrees(points_));
  setting_.emplace_back("crs", on_globe ? "lonlat" : "planar");
  if (on_globe && arguments["window"].as<Array>() != nullptr) {
    frontend::Ranges ranges = ranges_from(arguments["window"]);
    ranges.reorder(order_);
    ranges.run_eastward();
    window_ = Box(ranges.lower, ranges.upper);
  } else {
    window_ = window_from(arguments["window"], points_.dim());
  }
  if (on_globe) {
    map_ = equal_area_map(points_, window_);
  }
  if (on_globe && system != lonlat) {
    note(
        fmt::format("{} and {} were read as longitude and latitude, and put on an equal-area map; "
                    "crs says whether they are \"lonlat\" or \"planar\"",
                    columns_[0], columns_[1]));
  }
  if (system == mercator) {
    note(std::string(frontend::mercator_warning));
  }
}

Box Sample::box_from(const Value& value) const {
  frontend::Ranges ranges = ranges_from(value);
  if (!map_) {
    return {ranges.lower, ranges.upper};
  }
  ranges.reorder(order_);
  ranges.run_eastward();
  return map_->from_degrees({ranges.lower, ranges.upper});
}

Grid Sample::grid_from(const Grid& grid) const { return frontend::reordered(grid, order_); }

void Sample::require_given_order() const {
  if (!std::ranges::is_sorted(order_)) {
    throw InputError(
        "this counts the axes from longitude and latitude; give the columns in that order");
  }
}

void Sample::require_distances() const {
  if (map_) {
    throw InputError(
        "this needs true distances, which longitude and latitude do not give; reproject the points "
        "and the window to a local system, such as their UTM zone, or use csr_test, which needs "
        "only areas");
  }
}

void Sample::note(const std::string& message) {
  warnings_.emplace_back(Record{{"kind", "coordinates"}, {"message", message}});
}

void Sample::check_duplicates(std::span<const std::size_t> labels) {
  if (const auto warning = cornerstat::check_duplicates(points_, labels)) {
    warnings_.push_back(warning_list({*warning})[0]);
  }
}

Value Sample::finish(Record record, const WindowSummary& window,
                     const std::vector<Warning>& warnings) const {
  List all = warnings_;
  std::ranges::copy(warning_list(warnings), std::back_inserter(all));
  record.insert(record.end(), {{"columns", columns_},
                               {"geographic", map_.has_value()},
                               {"window", window_record(window)},
                               {"setting", setting_},
                               {"warnings", all}});
  return record;
}

List warning_list(const std::vector<Warning>& warnings) {
  constexpr std::array kinds{"too_few_points",      "not_validated",       "far_tail",
                             "few_replicates",      "rounded_coordinates", "nothing_to_jitter",
                             "mostly_empty_window", "duplicate_points",    "unequal_regions",
                             "too_dependent"};
  List list;
  for (const auto& [kind, message] : warnings) {
    list.emplace_back(
        Record{{"kind", kinds.at(static_cast<std::size_t>(kind))}, {"message", message}});
  }
  return list;
}

}  // namespace cornerstat::bindings
