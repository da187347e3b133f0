#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/column_choice.hpp"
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
  std::optional<std::size_t> group{};
  std::vector<NamedColumn> marks{};
  std::vector<NamedColumn> images{};  ///< Those that may say which image a point is from.
  Boxes boxes = Boxes::none;
  bool without_heights = false;  ///< Of well-known text.
  bool automatic = false;
  std::vector<std::string> warnings{};
};

/// The column with that name, in any case if none has it exactly, or else with that number.
std::optional<std::size_t> find_column(const std::vector<Column>& columns,
                                       const std::string& request);

/// The columns asked for, or else those that the names identify. Throws `InputError`, with `place`
/// in front, rather than guess.
ColumnChoice choose_columns(const std::vector<Column>& columns, const ReadOptions& options,
                            const std::string& place);

}  // namespace cornerstat::cli
