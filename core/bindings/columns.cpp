#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bindings/operations.hpp"
#include "cornerstat/error.hpp"
#include "frontend/column_names.hpp"

namespace cornerstat::bindings {
namespace {

/// The positions of the coordinates among a frame's `names`, of which `numeric` have numbers.
Value choose_columns(const Value& arguments, const Execution& /*execution*/) {
  const auto names = required<std::vector<std::string>>(arguments, "names");
  const auto numeric = required<std::vector<double>>(arguments, "numeric");
  const auto sets = frontend::find_named_axes(names);
  std::vector<std::size_t> chosen = sets.size() == 1 ? sets[0].columns : std::vector<std::size_t>();
  for (std::size_t k = 0; sets.empty() && k < names.size(); ++k) {
    if (numeric.at(k) == 0 || frontend::names_an_index(names[k])) {
      chosen.clear();
      break;
    }
    chosen.push_back(k);
  }
  if (chosen.empty()) {
    throw InputError(
        fmt::format("cannot tell which columns are the coordinates; give columns from: {}",
                    fmt::join(names, ", ")));
  }
  List warnings;
  if (!sets.empty() && sets[0].doubtful) {
    warnings.emplace_back(Record{
        {"kind", "coordinates"},
        {"message",
         fmt::format("{} and {} were taken for the coordinates; if they are not, give columns",
                     names[chosen[0]], names[chosen[1]])}});
  }
  return Record{{"chosen", chosen}, {"warnings", warnings}};
}

}  // namespace

Operations column_operations() { return {{"choose_columns", choose_columns}}; }

}  // namespace cornerstat::bindings
