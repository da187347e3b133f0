#include "frontend/input/row_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "cornerstat/error.hpp"

namespace cornerstat::frontend {
namespace {

/// A frame that is given no names counts its rows, so those say nothing of where a row came from.
bool only_count_rows(const std::vector<std::string>& names, const Wording& say) {
  std::size_t next = say.interface == Interface::r ? 1 : 0;
  return std::ranges::all_of(
      names, [&next](const std::string& name) { return name == std::to_string(next++); });
}

}  // namespace

std::optional<std::string> doubt_of_row_names(const std::vector<std::string>& of_points,
                                              const std::vector<std::string>& of_argument,
                                              const std::string& argument, const Wording& say) {
  if (of_points.size() != of_argument.size() || of_points == of_argument) {
    return std::nullopt;
  }
  std::unordered_map<std::string_view, std::array<std::size_t, 2>> uses;  // On each side.
  for (std::size_t i = 0; i < of_points.size(); ++i) {
    ++uses[of_points[i]][0];
    ++uses[of_argument[i]][1];
  }
  const bool are_same =
      std::ranges::all_of(uses, [](const auto& use) { return use.second[0] == use.second[1]; });
  // Names that repeat are the keys of some table that was looked up, and not those of the points.
  const bool repeat = std::ranges::any_of(uses, [](const auto& use) { return use.second[1] > 1; });
  const bool are_named = !only_count_rows(of_points, say) && !only_count_rows(of_argument, say);
  std::size_t row = 0;
  while (row < of_points.size() &&
         (of_points[row] == of_argument[row] || uses[of_argument[row]][0] == 0)) {
    ++row;
  }
  if (row == of_points.size() || (!are_same && (repeat || !are_named))) {
    return std::nullopt;
  }
  const bool is_r = say.interface == Interface::r;
  const std::string doubt = fmt::format(
      "{0} has {1}the points' row names in another order: its row {2} is '{3:.60}', and point {2} "
      "is '{4:.60}'.{5} Put its rows in the points' order, with {6}; or to pair them by position, "
      "take its names off with {7}.",
      argument, are_same ? "" : "some of ", row + 1, of_argument[row], of_points[row],
      are_same && are_named ? "" : " They were paired by position.",
      is_r ? "match() on the names" : ".loc[points.index]",
      is_r ? "rownames(...) <- NULL, or unname() for a vector" : ".to_numpy()");
  if (are_same && are_named) {
    throw InputError(doubt);
  }
  return doubt;
}

}  // namespace cornerstat::frontend
