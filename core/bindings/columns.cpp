#include "bindings/operations.hpp"
#include "frontend/column_choice.hpp"

namespace cornerstat::bindings {
namespace {

/// The positions of the coordinates among a frame's `names`, of which `numeric` have numbers.
Value choose_columns(const Value& arguments, const Execution& /*execution*/) {
  using frontend::ColumnKind;
  const auto numeric = required<std::vector<double>>(arguments, "numeric");
  std::vector<frontend::Column> columns;
  for (const std::string& name : required<std::vector<std::string>>(arguments, "names")) {
    const auto kind = numeric.at(columns.size()) != 0 ? ColumnKind::number : ColumnKind::text;
    columns.push_back({name, kind});
  }
  const auto found = frontend::find_coordinates(columns, frontend::TableOrigin::frame);
  List warnings;
  for (const std::string& message : found.warnings) {
    warnings.emplace_back(Record{{"kind", "coordinates"}, {"message", message}});
  }
  return Record{{"chosen", found.columns}, {"warnings", warnings}};
}

}  // namespace

Operations column_operations() { return {{"choose_columns", choose_columns}}; }

}  // namespace cornerstat::bindings
