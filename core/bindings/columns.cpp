#include "bindings/columns.hpp"

#include "bindings/input.hpp"
#include "bindings/operations.hpp"
#include "frontend/column_choice.hpp"
#include "frontend/column_names.hpp"
#include "frontend/input/label_names.hpp"
#include "frontend/input/row_names.hpp"
#include "frontend/overlaid_images.hpp"

namespace cornerstat::bindings {
namespace {

/// The positions of the coordinates among a frame's `names`, of which `numeric` have numbers,
/// `constant` have one number, and `covariate` are allowed for. The `notes` go back in with the
/// points, to become warnings of their result.
Value choose_columns(const Value& arguments, const Execution& /*execution*/) {
  using frontend::ColumnKind;
  const auto numeric = required<std::vector<double>>(arguments, "numeric");
  const auto constant = read_or(arguments, "constant", std::vector<double>(numeric.size()));
  const auto covariate = read_or(arguments, "covariate", std::vector<double>(numeric.size()));
  std::vector<frontend::Column> columns;
  for (const std::string& name : required<std::vector<std::string>>(arguments, "names")) {
    const std::size_t k = columns.size();
    columns.push_back({.name = name,
                       .kind = numeric.at(k) != 0 ? ColumnKind::number : ColumnKind::text,
                       .is_covariate = covariate.at(k) != 0,
                       .is_constant = constant.at(k) != 0});
  }
  const auto found = frontend::in_place(
      "", [&] { return frontend::find_coordinates(columns, wording_from(arguments)); });
  return Record{{"chosen", found.columns},
                {"form_of_boxes", static_cast<std::size_t>(found.boxes)},
                {"notes", found.warnings}};
}

/// Compares the row names `of_points` with those `of_argument`. Its `notes` are as above.
Value check_row_names(const Value& arguments, const Execution& /*execution*/) {
  const auto doubt = frontend::doubt_of_row_names(
      required<std::vector<std::string>>(arguments, "of_points"),
      required<std::vector<std::string>>(arguments, "of_argument"),
      required<std::string>(arguments, "argument"), wording_from(arguments));
  return Record{{"notes", doubt ? List{*doubt} : List()}};
}

/// A name for each group, from its `parts` in several columns.
Value name_groups(const Value& arguments, const Execution& /*execution*/) {
  const auto parts = required<std::vector<std::vector<std::string>>>(arguments, "parts");
  return Record{{"names", list_of(parts, frontend::group_name)}};
}

}  // namespace

std::string overlaying_column(const Value& table, const frontend::GivenPoints& given) {
  const auto* texts = table["texts"].as<Callback>();
  if (texts == nullptr) {
    return "";
  }
  const std::size_t step = 1 + given.view.size() / 20'000;
  const auto cells_of = [&](std::size_t column) {
    std::vector<std::string> cells;
    convert((*texts)(Record{{"column", column}, {"step", step}}), "a column", cells);
    return cells;
  };

  std::vector<frontend::Column> columns;
  std::vector<std::size_t> used;
  for (const std::string& name : required<std::vector<std::string>>(table, "names")) {
    frontend::Column column{name};
    if (std::ranges::count(given.grouped_by, name) +
            std::ranges::count(given.source.columns, name) >
        0) {
      used.push_back(columns.size());
    } else if (frontend::axis_named(name) == frontend::longitude) {
      auto first = cells_of(columns.size());
      first.resize(std::min(first.size(), 2 + 200 / step));
      column.is_constant = std::ranges::adjacent_find(first, std::not_equal_to()) == first.end();
    }
    columns.push_back(column);
  }
  std::vector<std::size_t> axes;  // The table need not hold them.
  for (const std::string& name : given.source.columns) {
    axes.push_back(columns.size());
    columns.push_back({name});
  }

  // Groups that have no column's name may well be the images.
  const bool is_by_image =
      !given.labels.empty() &&
      (given.grouped_by.empty() || std::ranges::any_of(given.grouped_by, frontend::names_an_image));
  for (const std::size_t k : frontend::find_image_columns(columns, axes, used)) {
    const auto cells = cells_of(k);
    frontend::OverlaidImages images;
    for (std::size_t j = 0, i = 0; j < cells.size() && i < given.view.size(); ++j, i += step) {
      images.add(cells[j], given.view(i, 0), given.view(i, 1),
                 given.labels.empty() ? "" : std::to_string(given.labels[i]), is_by_image);
    }
    if (images.overlap()) {
      return columns[k].name;
    }
  }
  return "";
}

Operations column_operations() {
  return {{"choose_columns", choose_columns},
          {"check_row_names", check_row_names},
          {"name_groups", name_groups}};
}

}  // namespace cornerstat::bindings
