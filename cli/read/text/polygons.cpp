#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "frontend/column_names.hpp"
#include "read/formats.hpp"
#include "read/limits.hpp"
#include "read/number.hpp"
#include "read/text/layout.hpp"
#include "read/text/records.hpp"
#include "read/text/wkt.hpp"

// Polygons as text: well-known text, or a table of it or of vertices.
namespace cornerstat::cli {
namespace {

Region from_wkt(std::string_view text, const std::string& file) {
  Crs crs;
  std::string geometries;
  // PostGIS puts the reference system in front of each geometry.
  for (std::size_t at = 0; (at = text.find("SRID=")) != std::string_view::npos;) {
    geometries += text.substr(0, at);
    text.remove_prefix(at);
    const std::string_view srid = take_srid(text);
    if (srid.empty()) {
      break;
    }
    const Crs stated = crs_of_srid(srid);
    if (crs.kind == Crs::Kind::named && crs.definition != stated.definition) {
      throw InputError(
          fmt::format("{}: names two reference systems, {} and {}. Reproject the polygons to one.",
                      file, crs.definition, srid));
    }
    crs = stated;
  }
  geometries += text;
  return {in_place(file, [&] { return parse_wkt_polygons(geometries); }), crs};
}

Region from_wkt_column(Source& text, const Layout& layout, std::size_t column,
                       const ReadOptions& options) {
  std::vector<std::string> warnings;
  const auto labels = group_columns(layout.columns, options, text.name(), warnings);
  const auto images = find_image_columns(layout.columns, {column, column}, labels);
  RestartedLabels restarted;
  PatchGatherer gatherer;
  std::optional<Crs> crs;
  RecordReader records(text, layout.delimiter);
  std::string geometries;
  while (records.next()) {
    const bool is_comment = comment_sign_length(records.text()) > 0 && !layout.comments_are_data;
    if (records.line() <= layout.header.line || is_comment || filled_width(records.fields()) == 0) {
      continue;
    }
    if (std::max(column, labels.empty() ? 0 : std::ranges::max(labels)) >=
        records.fields().size()) {
      throw InputError(records.place() + ": this row has no polygon. Correct or remove it.");
    }
    records.count_as_data();
    if (labels.empty()) {
      geometries.append(records.fields()[column]).append("\n");
      continue;
    }
    const auto cell_at = [&](std::size_t k) {
      return k < records.fields().size() ? trimmed(records.fields()[k]) : "";
    };
    const std::string label = group_in(labels, cell_at);
    for (const std::size_t k : images) {
      restarted.add(label, display_name(layout.columns, k), cell_at(k));
    }
    gatherer.add(label, [&] {
      const Region own = from_wkt(records.fields()[column], records.place());
      if (crs.value_or(own.crs).definition != own.crs.definition) {
        throw InputError("its reference system is not that of the first polygon; reproject it");
      }
      crs = own.crs;
      return own.polygon.parts();
    });
  }
  if (labels.empty()) {
    return from_wkt(geometries, text.name());
  }
  Region region =
      noting_restarts(restarted, text.name(), options, [&] { return gatherer.finish(); });
  std::ranges::copy(warnings, std::back_inserter(region.warnings));
  region.crs = crs.value_or(Crs());
  return region;
}

std::optional<std::size_t> named_ring_column(const Layout& layout) {
  for (const char* name : {"ring", "piece", "part", "group", "polygon"}) {
    if (const auto named = find_column(layout.columns, name)) {
      return named;
    }
  }
  return {};
}

/// By its name, or else the column beside the coordinates that divides the rows into most runs.
std::optional<std::size_t> ring_column(const Layout& layout,
                                       const std::vector<std::size_t>& coordinates) {
  if (const auto named = named_ring_column(layout)) {
    return named;
  }
  std::optional<std::size_t> best;
  std::size_t most_values = 0;
  for (std::size_t k = 0; k < layout.sample[0].cells.size() && k < layout.columns.size(); ++k) {
    // A ring has three vertices at least, so its label fills as many rows in a row.
    std::size_t runs = 0;
    bool is_label = std::ranges::count(coordinates, k) == 0 &&
                    layout.columns[k].kind != ColumnKind::empty &&
                    axis_named(layout.columns[k].name) == 0;
    for (std::size_t i = 0, start = 0; is_label && i < layout.sample.size(); ++i) {
      if (k >= layout.sample[i].cells.size() ||
          layout.sample[i].cells[k] != layout.sample[start].cells[k]) {
        is_label = i - start >= 3 && k < layout.sample[i].cells.size();
        start = i;
        ++runs;
      }
    }
    if (is_label && runs + 1 > most_values) {
      best = k;
      most_values = runs + 1;
    }
  }
  return best;
}

/// The two axes, if their names tell them: the points' own, or else those that points would have.
std::vector<std::size_t> named_axes(const Layout& layout, const ReadOptions& options,
                                    std::vector<std::string>& warnings) {
  std::vector<std::string> names(layout.columns.size());
  std::ranges::transform(layout.columns, names.begin(), &Column::name);
  const auto sets = find_named_axes(names);
  const auto usual = find_conventional_axes(names);
  const bool is_usual = usual && usual->columns.size() == 2;
  std::vector<std::size_t> axes;
  for (const std::string& name : options.point_columns) {
    if (std::ranges::count(names, name) == 1 && (axis_named(name) >= 'x' || is_usual)) {
      axes.push_back(std::ranges::find(names, name) - names.begin());
    }
  }
  if (axes.size() == 2 && options.point_columns.size() == 2 &&
      !longitude_first(options.point_columns)) {
    return axes;
  }
  axes.clear();
  if (sets.size() == 1 || (sets.empty() && is_usual)) {
    axes = sets.empty() ? usual->columns : sets[0].columns;
  }
  for (const NamedAxes& set : sets) {
    if (axes.empty() && has_word(names[set.columns[0]], conventions::whole_specimen_words)) {
      axes = set.columns;
      warnings.push_back(fmt::format(
          "{} and {} were taken for the vertices. For others, name the points' columns alike.",
          names[axes[0]], names[axes[1]]));
    }
  }
  if (axes.empty()) {
    return axes;
  }
  if (options.first_axis != 0 && axis_named(names[axes[1]]) == options.first_axis) {
    std::swap(axes[0], axes[1]);
  } else if (options.first_axis == 'x' && names_first_array_axis(names[axes[0]])) {
    warnings.push_back(
        fmt::format("{} was taken for x, though it usually counts a picture's rows. If it does "
                    "here, name it y, and {} x.",
                    names[axes[0]], names[axes[1]]));
  }
  return {axes[0], axes[1]};
}

/// Drawing programs list an ellipse by the corners around it, and name the shape in a column.
std::optional<std::size_t> shape_column(const Layout& layout) {
  const auto found = std::ranges::find_if(layout.columns, [](const Column& c) {
    return c.kind == ColumnKind::text &&
           is_listed(lower_case(c.name), " type shape shape-type shape_type shape.type shapetype ");
  });
  return found == layout.columns.end() ? std::nullopt
                                       : std::optional<std::size_t>(found - layout.columns.begin());
}

void check_shapes(const std::vector<std::string>& shapes, const std::string& file,
                  std::vector<std::string>& warnings) {
  for (const std::string& shape : shapes) {
    if (is_listed(lower_case(shape), " ellipse oval circle ")) {
      throw InputError(
          fmt::format("{}: the rows of its {} are not the vertices of an outline. Draw it as a "
                      "polygon, or export a mask.",
                      file, shape));
    }
    if (is_listed(lower_case(shape), " line path polyline ")) {
      warnings.push_back(fmt::format(
          "its {} was closed, and taken for a polygon. If it is no outline, remove it.", shape));
    }
  }
}

Region from_vertices(Source& text, const Layout& layout, ReadOptions options) {
  const std::string& file = text.name();
  std::vector<std::string> warnings;
  ColumnChoice choice{.coordinates = named_axes(layout, options, warnings),
                      .warnings = layout.warnings};
  std::vector<std::size_t>& axes = choice.coordinates;
  const bool is_named = !axes.empty();
  const bool is_labelled = options.group_column.has_value();
  choice.groups = group_columns(layout.columns, options, file, choice.warnings);
  if (const auto ring =
          is_labelled || layout.columns.size() < 3 ? std::nullopt : ring_column(layout, axes)) {
    choice.groups = {*ring};
    options.group_column = display_name(layout.columns, *ring);
  }
  for (std::size_t k = 0; !is_named && k < layout.columns.size(); ++k) {
    const bool is_index = layout.columns.size() > 2 && layout.columns[k].counts_rows;
    if (std::ranges::count(choice.groups, k) == 0 && layout.columns[k].kind == ColumnKind::number &&
        !is_index) {
      axes.push_back(k);
    }
  }
  if (axes.size() != 2) {
    throw InputError(file +
                     ": cannot tell which columns are the window's vertices. Name them x and y, "
                     "and any column of rings ring.");
  }
  choice.names = {display_name(layout.columns, axes[0]), display_name(layout.columns, axes[1])};
  for (const std::size_t k : find_image_columns(layout.columns, axes, choice.groups)) {
    if (is_labelled) {
      choice.images.push_back({k, display_name(layout.columns, k)});
    }
  }
  if (const auto shapes = shape_column(layout)) {
    choice.marks = {{*shapes}};
    options.marks_are_labels = true;
  }
  const PointTable table = read_rows(text, layout, choice, options);
  check_shapes(table.marks.labels, file, warnings);

  const auto by_label = rings_by_label(table.points(), table.groups.labels,
                                       std::max<std::size_t>(1, table.groups.names.size()));
  std::vector<Polygon::Ring> rings;
  std::ranges::for_each(by_label,
                        [&](auto& own) { std::ranges::copy(own, std::back_inserter(rings)); });
  if (const auto named = named_ring_column(layout);
      is_labelled && named && std::ranges::count(choice.groups, *named) == 0 &&
      std::ranges::any_of(rings, [](auto& own) { return own.front() != own.back(); })) {
    throw InputError(fmt::format(
        "{}: has a column {}, and with --window-by a ring ends only where it returns to its start. "
        "Repeat each ring's first vertex, or remove that column.",
        file, layout.columns[*named].name));
  }
  Region region = noting_restarts(table.restarted, file, options, [&] {
    return is_labelled
               ? patches_of_vertices(table.points(), table.groups.labels, table.groups.names)
               : Region{Polygon::from_rings(rings)};
  });
  const bool in_degrees = std::ranges::count(choice.names, longitude, axis_named) > 0;
  region.crs = {in_degrees ? Crs::Kind::geographic : Crs::Kind::unstated};
  std::ranges::copy(table.warnings, std::back_inserter(region.warnings));
  for (const std::string& warning : warnings) {
    region.warnings.push_back(at_place(file, warning));
  }
  region.has_named_axes = is_named && axis_named(choice.names[0]) != 0;
  return region;
}

}  // namespace

PointTable read_outline_centres(Source& source, const Layout& layout, const ColumnChoice& choice,
                                const ReadOptions& options) {
  const std::string& file = source.name();
  const auto label = ring_column(layout, choice.coordinates);
  if (!label || choice.coordinates.size() != 2 || layout.columns[*label].is_constant) {
    throw InputError(file +
                     ": has no outlines, which need an x, a y and a label that their vertices "
                     "share. Leave out --centres; or for boxes, give --columns their lower corner "
                     "and then their upper.");
  }
  if (!choice.groups.empty() || !options.mark_columns.empty()) {
    throw InputError(fmt::format(
        "{}: the centres of a table of vertices cannot be grouped or marked. Leave out {}, or "
        "give the outlines as GeoJSON or well-known text.",
        file, choice.groups.empty() ? options.marks_flag() : options.group_flag));
  }
  ColumnChoice labelled = choice;
  labelled.groups = {*label};
  ReadOptions of_vertices = options;
  of_vertices.group_column = display_name(layout.columns, *label);
  PointTable table = read_rows(source, layout, labelled, of_vertices);

  // Labels may start again in each image, so an outline is a run of rows.
  const std::vector<std::size_t> labels = std::exchange(table.groups, {}).labels;
  LineIndex lines;
  std::vector<double> centres;
  for (std::size_t i = 0; i < labels.size();) {
    lines.add(centres.size() / 2, table.lines.of(i));
    Polygon::Ring ring;
    for (const std::size_t first = i; i < labels.size() && labels[i] == labels[first]; ++i) {
      ring.push_back({table.points()(i, 0), table.points()(i, 1)});
    }
    std::ranges::copy(centre_of({{std::move(ring)}}).place, std::back_inserter(centres));
  }
  table.coordinates = std::move(centres);
  table.lines = std::move(lines);
  table.warnings.push_back(
      fmt::format("{}: the rows were read as the vertices of {}, told apart by {}. If they are "
                  "points, leave out --centres.",
                  file, counted(table.size(), "outline"), *of_vertices.group_column));
  return table;
}

bool is_wkt_text(Source& text, const ReadOptions& /*options*/) {
  return is_wkt(trimmed(text.peek(4096)));
}

Region read_wkt_window(Source& text, const ReadOptions& options) {
  if (options.group_column) {
    throw InputError(text.name() +
                     ": has no labels. Leave out --window-by, or give a table with a column of "
                     "polygons and one of labels.");
  }
  return from_wkt(trimmed(text.rest(max_window_bytes)), text.name());
}

Region read_table_window(Source& text, const ReadOptions& options) {
  const Layout layout = find_layout(text, options);
  if (layout.columns.empty()) {
    throw InputError(
        text.name() +
        ": the polygon is empty. Give well-known text, GeoJSON or a table of vertices.");
  }
  const auto wkt = std::ranges::find(layout.columns, ColumnKind::wkt, &Column::kind);
  return wkt == layout.columns.end()
             ? from_vertices(text, layout, options)
             : from_wkt_column(text, layout, wkt - layout.columns.begin(), options);
}

}  // namespace cornerstat::cli
