#include "commands/input.hpp"

#include <fmt/format.h>

#include <numeric>

#include "frontend/column_names.hpp"
#include "frontend/input/label_names.hpp"
#include "frontend/input/two_samples.hpp"
#include "read/crs.hpp"
#include "read/points.hpp"
#include "system/system.hpp"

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
      .grouped_by = arguments.read.group_pieces(),
      .locate = [places = table.places, lines = std::move(table.lines)](std::size_t point) {
        return places.at(lines.of(point));
      }};
  given.grouped_by.resize(arguments.group_runs.empty() ? given.grouped_by.size()
                                                       : arguments.group_runs[0]);
  for (std::string& warning : table.warnings) {
    given.source.warnings.push_back({"file", std::move(warning)});
  }
  if (table.window && !arguments.window) {
    given.warn("the window is the one that the file states.");
  }
  return given;
}

/// Those of one table, or of two one after the other.
frontend::GivenPoints points_in(std::vector<PointTable>& tables, const InputArguments& arguments) {
  frontend::GivenPoints first = points_in(tables[0], arguments);
  if (tables.size() == 1) {
    return first;
  }
  tables[0].marks.labels = {tables[0].places.file, tables[1].places.file};
  return one_after_another(std::move(first), points_in(tables[1], arguments), {});
}

/// The reader's groups are of all their columns together. This makes groups of each run of those.
void split_groups(PointTable& table, const std::vector<std::size_t>& runs) {
  const Groups all = std::move(table.groups);
  const std::size_t columns = std::accumulate(runs.begin(), runs.end(), std::size_t{0});
  for (std::size_t first = 0, r = 0; r < runs.size(); first += runs[r++]) {
    frontend::Labels names;
    std::vector<std::size_t> codes;
    for (std::size_t k = 0; runs[r] > 0 && k < all.names.size(); ++k) {
      const auto parts = frontend::parts_of_name(all.names[k], columns);
      if (parts.size() != columns) {
        throw InputError(table.places.file +
                         ": a column's name has a comma. Give its number instead.");
      }
      const auto own = std::span(parts).subspan(first, runs[r]);
      if (const auto gap = std::ranges::find_if(own, frontend::is_missing_label);
          r > 0 && gap != own.end()) {
        const std::size_t point = std::ranges::find(all.labels, k) - all.labels.begin();
        throw InputError(
            fmt::format("{}: this point's group, subject or block is missing ('{}'). Fill it in, "
                        "or remove those rows.",
                        table.places.at(table.lines.of(point)), *gap));
      }
      codes.push_back(names.code_of(frontend::group_name({own.begin(), own.end()})));
    }
    Groups& groups = r == 0 ? table.groups : table.further_groups.emplace_back();
    groups = {names.names(), std::vector<std::size_t>(runs[r] > 0 ? all.labels.size() : 0)};
    for (std::size_t i = 0; i < groups.labels.size(); ++i) {
      groups.labels[i] = codes[all.labels[i]];
    }
  }
}

/// Totals and covariates are read as marks, after the others or among them all.
PointTable first_table(const InputArguments& arguments) {
  std::vector<std::string> further = arguments.adjust;
  further.insert(further.end(), arguments.totals ? 1 : 0, arguments.totals.value_or(""));
  ReadOptions options = arguments.read;
  if ((arguments.counts || !further.empty()) && options.mark_columns.empty()) {
    throw InputError(
        "--counts, --totals and --adjust are for marks. Give --values too, or leave them out.");
  }
  const bool is_named = !options.wants_all_values();
  if (is_named) {
    options.mark_columns.insert(options.mark_columns.end(), further.begin(), further.end());
  }
  options.further_numbers = further;
  PointTable table = read_points(arguments.file, options);
  Adjustment& taken = table.adjustment = {arguments.counts};
  for (; !further.empty(); further.pop_back()) {
    auto column = table.marks.take(further.back(), is_named);
    if (!column) {
      throw InputError(
          fmt::format("{}: there is no column of numbers named '{}'. Give --totals and --adjust "
                      "such names, and a column of categories to --within.",
                      table.places.file, further.back()));
    }
    if (further.size() > arguments.adjust.size()) {
      taken.totals = std::move(column->values);
    } else {
      taken.covariates.insert(taken.covariates.begin(), std::move(*column));
    }
  }
  return table;
}

std::vector<PointTable> tables_in(const InputArguments& arguments) {
  std::vector<PointTable> tables;
  tables.push_back(first_table(arguments));
  if (!arguments.group_runs.empty()) {
    split_groups(tables[0], arguments.group_runs);
  }
  if (arguments.second_file) {
    tables.push_back(read_points(*arguments.second_file, arguments.read));
    tables[0].window = tables[1].window = std::nullopt;
  }
  return tables;
}

frontend::GivenWindow region_for(const PointTable& table, const InputArguments& arguments) {
  const std::string text = arguments.window.value_or("bounds");
  if ((arguments.window_layer || arguments.window_by) && !os::exists(text)) {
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
                             .first_axis = stays_first ? first : longitude,
                             .point_columns = table.columns});
    if (arguments.window_scale) {
      window.scale(*arguments.window_scale);
    }
    return window;
  }
  return table.window ? frontend::GivenWindow{Ranges{table.window->lower(), table.window->upper()}}
                      : frontend::GivenWindow();
}

/// Cut at the commas, but for any that are the name of a file.
std::vector<std::string> files_among(const std::vector<std::string>& lists) {
  std::vector<std::string> files;
  for (const std::string& list : lists) {
    std::ranges::copy(
        os::exists(list) ? std::vector{list} : ReadOptions{.group_column = list}.group_pieces(),
        std::back_inserter(files));
  }
  return files;
}

/// "height", for "maps/height.asc.gz".
std::string name_for_file(std::string file) {
  file.erase(0, file.find_last_of("/\\") + 1);
  file.resize(file.size() - (file.ends_with(".gz") ? 3 : 0));
  return file.substr(0, std::max<std::size_t>(1, file.rfind('.')));
}

std::vector<frontend::GivenCovariate> covariates_for(const HabitatArguments& habitat) {
  const std::vector<std::string> files = files_among(habitat.covariates);
  std::vector<std::string> names(files.size());
  std::ranges::transform(files, names.begin(), name_for_file);
  std::vector<bool> has_classes(files.size());
  for (const std::string& own : files_among(habitat.classes)) {
    const std::size_t m = std::min(std::ranges::find(files, own) - files.begin(),
                                   std::ranges::find(names, own) - names.begin());
    if (m == files.size()) {
      throw InputError(fmt::format("--classes cannot be '{}'. Choose among the covariates: {}.",
                                   own, frontend::joined(names, ", ")));
    }
    has_classes[m] = true;
  }
  std::vector<frontend::GivenCovariate> all;
  for (std::size_t m = 0; m < files.size(); ++m) {
    all.push_back(read_covariate(Source::open(files[m]), names[m], has_classes[m], habitat.scales));
    all.back().crs = resolved(all.back().crs, files[m], true);
  }
  return all;
}

frontend::GivenWindow window_for(const PointTable& table, const InputArguments& arguments) {
  frontend::GivenWindow window = region_for(table, arguments);
  add_intensity_to(window, arguments.intensity, arguments.window);
  window.covariates = covariates_for(arguments.habitat);
  window.trend = arguments.habitat.trend;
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
      marks_(std::move(tables[0].marks)),
      further_groups_(std::move(tables[0].further_groups)),
      adjustment_(std::move(tables[0].adjustment)) {}

}  // namespace cornerstat::cli
