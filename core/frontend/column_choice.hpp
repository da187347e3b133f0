#pragma once

#include <optional>
#include <string>
#include <vector>

// Which columns of a table are the coordinates, for files and frames alike.
namespace cornerstat::frontend {

enum class ColumnKind { empty, number, wkt, text };

struct Column {
  std::string name{};  ///< Empty if the table gives none.
  ColumnKind kind = ColumnKind::number;
  bool counts_rows = false;  ///< Whole numbers that count up by one from 0 or 1.
  bool may_be_ids = false;   ///< Whole numbers that only rise, beside columns with decimals.
};

/// A frame was put together for the call, so any names will do if it holds nothing but numbers.
enum class TableOrigin { file, frame };

struct Coordinates {
  std::vector<std::size_t> columns{};  ///< One column if that holds well-known text.
  std::vector<std::string> warnings{};
};

/// Throws `InputError` rather than guess. `besides` is a column that has another use.
Coordinates find_coordinates(const std::vector<Column>& columns, TableOrigin origin,
                             std::optional<std::size_t> besides = {});

/// Its name, or "column 3".
std::string display_name(const std::vector<Column>& columns, std::size_t index);

/// The names, for a message that offers a choice among them.
std::string all_listed(const std::vector<Column>& columns);

}  // namespace cornerstat::frontend
