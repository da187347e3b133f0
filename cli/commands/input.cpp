#include "commands/input.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>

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
      .label_names = table.groups.names,
      .overlaid_by = table.overlaid_by,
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

/// Those of one table, or of two one after the other. The first table gets the groups of both, and
/// labels that tell the two apart.
frontend::GivenPoints points_in(std::vector<PointTable>& tables, const InputArguments& arguments) {
  frontend::GivenPoints both = points_in(tables[0], arguments);
  if (tables.size() == 1) {
    return both;
  }
  frontend::GivenPoints second = points_in(tables[1], arguments);
  const std::array files{both.source.file, second.source.file};
  both.source.file = files[0] + " and " + files[1];
  if (both.source.columns != second.source.columns || both.boxes != second.boxes) {
    const std::string differ =
        fmt::format("the coordinates are {} in one, and {} in the other",
                    joined(both.source.columns, ", "), joined(second.source.columns, ", "));
    if (both.view.dim() != second.view.dim() ||
        std::ranges::is_permutation(both.source.columns, second.source.columns) ||
        both.boxes != second.boxes) {
      throw InputError(
          fmt::format("{}: {}. Choose the same with --columns.", both.source.file, differ));
    }
    both.warn(differ + ", and they were paired in that order.");
  }
  if (both.crs.kind != second.crs.kind || both.crs.definition != second.crs.definition) {
    throw InputError(both.source.file +
                     ": their reference systems are not the same. Reproject one, or name the "
                     "system of both with --crs.");
  }
  const std::size_t n = both.view.size();
  both.storage.insert(both.storage.end(), second.storage.begin(), second.storage.end());
  both.view = PointsView::row_major(both.storage.data(), n + second.view.size(), both.view.dim());
  both.overlaid_by = both.overlaid_by.empty() ? second.overlaid_by : both.overlaid_by;
  both.source.dropped_missing += second.source.dropped_missing;
  std::ranges::move(second.source.warnings, std::back_inserter(both.source.warnings));
  both.locate = [n, first = both.locate, rest = second.locate](std::size_t point) {
    return point < n ? first(point) : rest(point - n);
  };
  std::map<std::string, std::size_t> groups;
  std::ranges::for_each(tables[0].groups.names,
                        [&](const std::string& name) { groups.emplace(name, groups.size()); });
  for (const std::size_t label : second.labels) {
    const auto [group, is_new] = groups.emplace(tables[1].groups.names[label], groups.size());
    both.labels.push_back(group->second);
    if (is_new) {
      tables[0].groups.names.push_back(group->first);
    }
  }
  tables[0].marks.labels = {files.begin(), files.end()};
  tables[0].marks.marks = {Mark{std::vector<double>(n)}};
  tables[0].marks.marks[0].values.resize(both.view.size(), 1);
  return both;
}

std::vector<PointTable> tables_in(const InputArguments& arguments) {
  std::vector<PointTable> tables;
  tables.push_back(read_points(arguments.file, arguments.read));
  if (arguments.second_file) {
    tables.push_back(read_points(*arguments.second_file, arguments.read));
    tables[0].window = tables[1].window = std::nullopt;
  }
  return tables;
}

frontend::GivenWindow region_for(const PointTable& table, const InputArguments& arguments) {
  std::error_code ignored;
  const std::string text = arguments.window.value_or("bounds");
  if ((arguments.window_layer || arguments.window_by) && !std::filesystem::exists(text, ignored)) {
    throw InputError(fmt::format("--window names no file to choose from. Leave out --window-{}.",
                                 arguments.window_by ? "by" : "layer"));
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
                            {.group_column = arguments.window_by,
                             .group_flag = "--window-by",
                             .layer = arguments.window_layer,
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

frontend::GivenWindow window_for(const PointTable& table, const InputArguments& arguments) {
  frontend::GivenWindow window = region_for(table, arguments);
  add_intensity_to(window, arguments.intensity, arguments.window);
  return window;
}

}  // namespace

void add_intensity_to(frontend::GivenWindow& window, const IntensityArguments& intensity,
                      const std::optional<std::string>& text) {
  if (!intensity.file) {
    return;
  }
  if (text == "bounds") {
    throw InputError(
        "an intensity needs a known window, not the data's bounds. Leave out --window for the "
        "raster's own.");
  }
  window.intensity = read_intensity(Source::open(*intensity.file), intensity.scales);
  window.intensity->crs = resolved(window.intensity->crs, *intensity.file, true);
  window.is_scaled |= !text && !intensity.scales.empty();
}

frontend::GivenWindow window_of(const std::string& flag, const std::string& text,
                                const ReadOptions& options) {
  frontend::GivenWindow window{parse_window(text, options), flag + " " + text};
  if (auto* region = std::get_if<Region>(&window.request)) {
    region->crs = resolved(region->crs, text, true);
    window.name = text;
  }
  return window;
}

Input::Input(const InputArguments& arguments, frontend::Separation separation)
    : Input(tables_in(arguments), arguments, separation) {}

Input::Input(std::vector<PointTable> tables, const InputArguments& arguments,
             frontend::Separation separation)
    : Sample{points_in(tables, arguments),
             window_for(tables[0], arguments),
             {.drop_missing = arguments.read.drop_missing,
              .drop_outside = arguments.drop_outside,
              .transform = transform_by_gdal,
              .jitters = arguments.jitters,
              .separation = separation,
              .own_bounds = arguments.own_bounds}},
      group_names_(std::move(tables[0].groups.names)),
      marks_(std::move(tables[0].marks)) {}

}  // namespace cornerstat::cli
