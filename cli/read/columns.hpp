#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "frontend/column_choice.hpp"
#include "frontend/input/label_names.hpp"
#include "read/options.hpp"

namespace cornerstat::cli {

using namespace frontend;

struct NamedColumn {
  std::size_t index = 0;
  std::string name{};
};

struct ColumnChoice {
  std::vector<std::size_t> coordinates{};  ///< One column if that holds well-known text.
  std::vector<std::string> names{};
  std::vector<std::size_t> groups{};
  std::vector<NamedColumn> marks{};
  std::vector<NamedColumn> images{};  ///< Those that may say which image a point is from.
  bool groups_are_images = false;     ///< One of their columns is such a column too.
  Boxes boxes = Boxes::none;
  bool without_heights = false;  ///< Of well-known text.
  bool automatic = false;
  std::vector<std::string> warnings{};
};

/// The column with that name, in any case if none has it exactly, or else with that number.
std::optional<std::size_t> find_column(const std::vector<Column>& columns,
                                       const std::string& request);

/// A flag's list is cut at every comma. This joins the pieces again where they make a name.
std::vector<std::string> rejoined(const std::vector<std::string>& pieces,
                                  const std::function<bool(const std::string&)>& exists);

/// Those that `options.group_column` names. Throws `InputError` if one is not there.
std::vector<std::size_t> group_columns(const std::vector<Column>& columns,
                                       const ReadOptions& options, const std::string& place,
                                       std::vector<std::string>& warnings);

/// The name of a row's group, where `cell_at` gives the text in a column.
template <class Columns, class CellAt>
std::string group_in(const Columns& columns, CellAt cell_at) {
  if (columns.size() == 1) {
    return std::string(cell_at(columns[0]));
  }
  std::vector<std::string> parts;
  parts.reserve(columns.size());
  for (const auto& column : columns) {
    parts.emplace_back(cell_at(column));
  }
  return group_name(parts);
}

/// The columns asked for, or else those that the names identify. Throws `InputError`, with `place`
/// in front, rather than guess.
ColumnChoice choose_columns(const std::vector<Column>& columns, const ReadOptions& options,
                            const std::string& place);

}  // namespace cornerstat::cli
