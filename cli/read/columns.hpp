#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/column_choice.hpp"
#include "read/options.hpp"

namespace cornerstat::cli {

using namespace frontend;

struct ColumnChoice {
  std::vector<std::size_t> coordinates{};  ///< One column if that holds well-known text.
  std::vector<std::string> names{};
  std::optional<std::size_t> group{};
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
