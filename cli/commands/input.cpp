#include "commands/input.hpp"

#include <filesystem>

#include "frontend/column_names.hpp"
#include "read/crs.hpp"
#include "read/points.hpp"

namespace cornerstat::cli {
namespace {

/// Takes the table's coordinates and labels.
frontend::GivenPoints points_in(PointTable& table, const InputArguments& arguments) {
  const Crs crs =
      resolved(arguments.crs ? parse_crs(*arguments.crs) : table.crs, table.places.file);
  frontend::GivenPoints given{
      .view = table.points(),
      .storage = std::move(table.coordinates),
      .source = {.file = table.places.file,
                 .columns = table.columns,
                 .dropped_missing = table.dropped_missing},
      .columns_are_automatic = table.columns_are_automatic,
      .are_geometries = table.are_geometries,
      .boxes = table.boxes,
      .crs = crs,
      .labels = std::move(table.groups.labels),
      .locate = [places = table.places, lines = std::move(table.lines)](std::size_t point) {
        return places.at(lines.of(point));
      }};
  for (std::string& warning : table.warnings) {
    given.source.warnings.push_back({"file", std::move(warning)});
  }
  if (table.window && !arguments.window) {
    given.warn("the window is the one that the file states.");
  }
  return given;
}

frontend::GivenWindow window_for(const PointTable& table, const InputArguments& arguments) {
  std::error_code ignored;
  const std::string text = arguments.window.value_or("bounds");
  if (arguments.window_layer && !std::filesystem::exists(text, ignored)) {
    throw InputError("--window names no file to choose from. Leave out --window-layer.");
  }
  if (arguments.window_scale && (text == "bounds" || text == "unit")) {
    throw InputError("--window gives no ranges or polygon to scale. Leave out --window-scale.");
  }
  if (arguments.window_scale.value_or(1) <= 0) {
    throw InputError(
        "--window-scale must be above 0. Give the length of the window's unit in the points' "
        "units.");
  }
  if (arguments.window) {
    // Longitude is moved to the front, unless it is to be a plain number.
    const char first = axis_named(table.columns[0]);
    const bool stays_first = first != latitude || arguments.crs == "planar";
    auto window = window_of("--window", text,
                            {.layer = arguments.window_layer,
                             .decimal_mark = arguments.read.decimal_mark,
                             .first_axis = stays_first ? first : longitude});
    if (arguments.window_scale) {
      window.scale(*arguments.window_scale);
    }
    return window;
  }
  return table.window ? frontend::GivenWindow{Ranges{table.window->lower(), table.window->upper()}}
                      : frontend::GivenWindow();
}

}  // namespace

frontend::GivenWindow window_of(const std::string& flag, const std::string& text,
                                const ReadOptions& options) {
  frontend::GivenWindow window{parse_window(text, options), flag + " " + text};
  if (auto* region = std::get_if<Region>(&window.request)) {
    region->crs = resolved(region->crs, text, true);
    window.name = text;
  }
  return window;
}

Input::Input(const InputArguments& arguments)
    : Input(read_points(arguments.file, arguments.read), arguments) {}

Input::Input(PointTable table, const InputArguments& arguments)
    : Sample{points_in(table, arguments),
             window_for(table, arguments),
             {.drop_missing = arguments.read.drop_missing,
              .drop_outside = arguments.drop_outside,
              .transform = transform_by_gdal,
              .jitters = arguments.jitters}},
      group_names_(std::move(table.groups.names)) {}

}  // namespace cornerstat::cli
