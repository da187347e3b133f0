#include <fmt/format.h>

#include <algorithm>

#include "frontend/column_names.hpp"
#include "read/formats.hpp"
#include "read/text/layout.hpp"
#include "read/text/wkt.hpp"

// A text table's points: its layout, then its columns, then its rows.
namespace cornerstat::cli {

ColumnChoice choose_columns(const Layout& layout, ReadOptions options, const std::string& file) {
  if (layout.columns.empty()) {
    reject_empty(file);
  }
  const auto shapes = std::ranges::find(layout.columns, ColumnKind::wkt, &Column::kind);
  // As in a GIS file, x,y asks for geometries without their heights.
  const bool is_flat = shapes != layout.columns.end() &&
                       options.columns == std::vector<std::string>{"x", "y"} &&
                       !find_column(layout.columns, "x");
  if (is_flat || (options.centres && options.columns.empty() && shapes != layout.columns.end())) {
    options.columns = {std::to_string(shapes - layout.columns.begin() + 1)};
  }
  try {
    ColumnChoice choice = choose_columns(layout.columns, options, file);
    choice.without_heights = is_flat;
    choice.warnings.insert(choice.warnings.begin(), layout.warnings.begin(), layout.warnings.end());
    if (!options.centres && has_word(choice.names[0], " vertex vertices ")) {
      choice.warnings.push_back(file +
                                ": each vertex was taken for a point. Pass --centres to test the "
                                "centres of the outlines.");
    }
    return choice;
  } catch (const InputError& error) {
    const bool is_wide =
        layout.sample.size() <= 4 && layout.columns.size() > layout.sample.size() + 2;
    throw InputError(
        std::string(error.what()) +
        (is_wide ? " If each row is an axis, transpose the table to one row per point." : ""));
  }
}

PointTable read_text_table(Source& source, const ReadOptions& options) {
  const Layout layout = find_layout(source, options);
  const ColumnChoice choice = choose_columns(layout, options, source.name());
  const bool has_shapes =
      choice.boxes != Boxes::none || layout.columns[choice.coordinates[0]].kind == ColumnKind::wkt;
  const auto is_outline = [&](const SampleRow& row) {
    return is_wkt_outline(row.cells[choice.coordinates[0]]);
  };
  if (has_shapes && choice.boxes == Boxes::none &&
      std::ranges::none_of(layout.sample, is_outline)) {
    refuse_other_flags(row_flags, options, source.name());
  }
  return options.centres && !has_shapes ? read_outline_centres(source, layout, choice, options)
                                        : read_rows(source, layout, choice, options);
}

}  // namespace cornerstat::cli
