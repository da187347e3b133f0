#pragma once

#include <optional>
#include <string>
#include <vector>

#include "read/options.hpp"

namespace cornerstat::cli {

enum class ColumnKind { empty, number, wkt, text };

struct Column {
  std::string name{};  ///< Empty if the file gives none.
  ColumnKind kind = ColumnKind::number;

  /// In the rows looked at: whole numbers that count up by one from 0 or 1.
  bool counts_rows = false;
  /// Whole numbers that only rise, beside columns with decimals.
  bool may_be_ids = false;
};

struct ColumnChoice {
  std::vector<std::size_t> coordinates{};  ///< One column if that holds well-known text.
  std::vector<std::string> names{};
  std::optional<std::size_t> group{};
  bool automatic = false;
  std::vector<std::string> warnings{};
};

/// Its name, or "column 3".
std::string display_name(const std::vector<Column>& columns, std::size_t index);

/// The column with that name, in any case if none has it exactly, or else with that number.
std::optional<std::size_t> find_column(const std::vector<Column>& columns,
                                       const std::string& request);

/// The columns asked for, or else those that the names identify. Throws `InputError`, with `place`
/// in front, rather than guess.
ColumnChoice choose_columns(const std::vector<Column>& columns, const ReadOptions& options,
                            const std::string& place);

}  // namespace cornerstat::cli
