#include <fmt/format.h>

#include <algorithm>

#include "frontend/column_names.hpp"
#include "read/formats.hpp"
#include "read/number.hpp"
#include "read/text/layout.hpp"
#include "read/text/wkt.hpp"

// A text table's points: its layout, then its columns, then its rows.
namespace cornerstat::cli {
namespace {

/// The first column that would be numbers but for signs such as 5% or <0.1.
std::optional<std::size_t> column_of_signed_numbers(const Layout& layout) {
  for (std::size_t k = 0; k < layout.columns.size(); ++k) {
    const auto has_one = [k](const SampleRow& row) {
      std::string cell = k < row.cells.size() ? row.cells[k] : "";
      return std::erase_if(cell,
                           [](char c) { return "%<>$"sv.find(c) != std::string_view::npos; }) > 0 &&
             is_number(trimmed(cell));
    };
    if (layout.columns[k].kind == ColumnKind::text && std::ranges::any_of(layout.sample, has_one)) {
      return k;
    }
  }
  return std::nullopt;
}

}  // namespace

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
    if (const auto k =
            options.wants_all_values() ? column_of_signed_numbers(layout) : std::nullopt) {
      choice.warnings.push_back(fmt::format(
          "{}: {} has signs such as % or < beside its numbers, so it was not tested. Remove them.",
          file, display_name(layout.columns, *k)));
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
