#include "bindings/input.hpp"
#include "bindings/operations.hpp"
#include "frontend/column_choice.hpp"
#include "frontend/column_names.hpp"
#include "frontend/overlaid_images.hpp"

namespace cornerstat::bindings {
namespace {

/// The positions of the coordinates among a frame's `names`, of which `numeric` have numbers and
/// `constant` one number; and of the columns to show to `check_images`. `group` names one that
/// was set aside. The `notes` go back in with the points, to become warnings of their result.
Value choose_columns(const Value& arguments, const Execution& /*execution*/) {
  using frontend::ColumnKind;
  const auto numeric = required<std::vector<double>>(arguments, "numeric");
  const auto constant = read_or(arguments, "constant", std::vector<double>(numeric.size()));
  std::vector<frontend::Column> columns;
  for (const std::string& name : required<std::vector<std::string>>(arguments, "names")) {
    const std::size_t k = columns.size();
    columns.push_back({.name = name,
                       .kind = numeric.at(k) != 0 ? ColumnKind::number : ColumnKind::text,
                       .is_constant = constant.at(k) != 0});
  }
  const auto found = frontend::in_place(
      "", [&] { return frontend::find_coordinates(columns, wording_from(arguments)); });
  const bool is_by_image = frontend::names_an_image(read_or(arguments, "group", std::string()));
  return Record{{"chosen", found.columns},
                {"form_of_boxes", static_cast<std::size_t>(found.boxes)},
                {"images", is_by_image ? std::vector<std::size_t>()
                                       : frontend::find_image_columns(columns, found.columns, {})},
                {"notes", found.warnings}};
}

/// Whether some rows' `images` lie over one another at `x` and `y`.
Value check_images(const Value& arguments, const Execution& /*execution*/) {
  const auto labels = required<std::vector<std::string>>(arguments, "images");
  const auto x = required<std::vector<double>>(arguments, "x");
  const auto y = required<std::vector<double>>(arguments, "y");
  frontend::OverlaidImages images;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    images.add(labels[i], x.at(i), y.at(i));
  }
  return Record{{"overlap", images.overlap()}};
}

}  // namespace

Operations column_operations() {
  return {{"choose_columns", choose_columns}, {"check_images", check_images}};
}

}  // namespace cornerstat::bindings
