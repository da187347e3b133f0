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

/// The one that `--window-by` names, if it is given.
std::optional<std::size_t> label_column(const Layout& layout, const ReadOptions& options,
                                        const std::string& file) {
  const auto found =
      options.group_column ? find_column(layout.columns, *options.group_column) : std::nullopt;
  if (options.group_column && !found) {
    std::vector<std::string> names;
    for (std::size_t k = 0; k < layout.columns.size(); ++k) {
      names.push_back(display_name(layout.columns, k));
    }
    throw InputError(fmt::format("{}: there is no column '{}'. Give --window-by from: {}.", file,
                                 *options.group_column, joined(names, ", ")));
  }
  return found;
}

Region from_wkt_column(Source& text, const Layout& layout, std::size_t column,
                       std::optional<std::size_t> label) {
  PatchGatherer gatherer;
  std::optional<Crs> crs;
  RecordReader records(text, layout.delimiter);
  std::string geometries;
  while (records.next()) {
    const bool is_comment = comment_mark_length(records.text()) > 0 && !layout.marks_are_data;
    if (records.line() <= layout.header.line || is_comment || filled_width(records.fields()) == 0) {
      continue;
    }
    if (std::max(column, label.value_or(0)) >= records.fields().size()) {
      throw InputError(records.place() + ": this row has no polygon. Correct or remove it.");
    }
    records.count_as_data();
    if (!label) {
      geometries.append(records.fields()[column]).append("\n");
      continue;
    }
    gatherer.add(std::string(trimmed(records.fields()[*label])), [&] {
      const Region own = from_wkt(records.fields()[column], records.place());
      if (crs.value_or(own.crs).definition != own.crs.definition) {
        throw InputError("its reference system is not that of the first polygon; reproject it");
      }
      crs = own.crs;
      return own.polygon.parts();
    });
  }
  if (!label) {
    return from_wkt(geometries, text.name());
  }
  Region region = in_place(text.name(), [&] { return gatherer.finish(); });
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

Region from_vertices(Source& text, const Layout& layout, ReadOptions options) {
  std::vector<std::string> names(layout.columns.size());
  std::ranges::transform(layout.columns, names.begin(), &Column::name);
  const auto sets = find_named_axes(names);
  std::vector<std::size_t> axes = sets.size() == 1 ? sets[0].columns : std::vector<std::size_t>{};
  const std::size_t no_ring = layout.columns.size();
  const auto label = label_column(layout, options, text.name());
  const std::size_t ring =
      label.value_or(no_ring < 3 ? no_ring : ring_column(layout, axes).value_or(no_ring));
  for (std::size_t k = 0; sets.empty() && k < layout.columns.size(); ++k) {
    const bool is_index = layout.columns.size() > 2 && layout.columns[k].counts_rows;
    if (k != ring && layout.columns[k].kind == ColumnKind::number && !is_index) {
      axes.push_back(k);
    }
  }
  if (sets.size() != 1 && axes.size() != 2) {
    throw InputError(text.name() +
                     ": cannot tell which columns are the window's vertices. Name them x and y, "
                     "and any column of rings ring.");
  }
  const bool in_degrees = axis_named(names[axes[0]]) == longitude;
  const bool is_named = sets.size() == 1;
  if (is_named && axis_named(names[axes[1]]) == options.first_axis) {
    std::swap(axes[0], axes[1]);
  }
  options.columns = {std::to_string(axes[0] + 1), std::to_string(axes[1] + 1)};
  if (ring != no_ring) {
    options.group_column = std::to_string(ring + 1);
  }
  ColumnChoice choice = choose_columns(layout, options, text.name());
  choice.images.clear();
  const PointTable table = read_rows(text, layout, choice, options);

  const auto by_label = rings_by_label(table.points(), table.groups.labels,
                                       std::max<std::size_t>(1, table.groups.names.size()));
  std::vector<Polygon::Ring> rings;
  std::ranges::for_each(by_label,
                        [&](auto& own) { std::ranges::copy(own, std::back_inserter(rings)); });
  if (const auto named = named_ring_column(layout);
      label && named.value_or(ring) != ring &&
      std::ranges::any_of(rings, [](auto& own) { return own.front() != own.back(); })) {
    throw InputError(fmt::format(
        "{}: has a column {}, and with --window-by a ring ends only where it returns to its start. "
        "Repeat each ring's first vertex, or remove that column.",
        text.name(), names[*named]));
  }
  Region region = in_place(text.name(), [&] {
    return label ? patches_of_vertices(table.points(), table.groups.labels, table.groups.names)
                 : Region{Polygon::from_rings(rings)};
  });
  region.crs = {in_degrees ? Crs::Kind::geographic : Crs::Kind::unstated};
  region.warnings = table.warnings;
  region.has_named_axes = is_named;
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
  if (choice.group || !options.mark_columns.empty()) {
    throw InputError(fmt::format(
        "{}: the centres of a table of vertices cannot be grouped or marked. Leave out {}, or "
        "give the outlines as GeoJSON or well-known text.",
        file, choice.group ? options.group_flag : options.marks_flag()));
  }
  ColumnChoice labelled = choice;
  labelled.group = label;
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
  return wkt == layout.columns.end() ? from_vertices(text, layout, options)
                                     : from_wkt_column(text, layout, wkt - layout.columns.begin(),
                                                       label_column(layout, options, text.name()));
}

}  // namespace cornerstat::cli
