#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/wording.hpp"

// Which columns of a table are the coordinates, for files and frames alike.
namespace cornerstat::frontend {

enum class ColumnKind { empty, number, wkt, text };

struct Column {
  std::string name{};  ///< Empty if the table gives none.
  ColumnKind kind = ColumnKind::number;
  bool is_covariate = false;  ///< Or the totals. Only its name can make it a coordinate too.

  // As far as the rows looked at show:
  bool counts_rows = false;  ///< Whole numbers that count up by one from 0 or 1.
  bool may_be_ids = false;   ///< Whole numbers that only rise, beside columns with decimals.
  bool is_whole = false;     ///< Whole numbers, beside columns with decimals.
  bool is_constant = false;
  bool holds_image_files = false;
};

/// How the coordinates give boxes, whose centres are then the points: the first half of the
/// columns is the lower corner.
enum class Boxes { none, corners, corner_and_size };

struct Coordinates {
  std::vector<std::size_t> columns{};  ///< One column if that holds well-known text.
  std::vector<std::string> warnings{};
  Boxes boxes = Boxes::none;
};

/// Throws `InputError` rather than guess. `besides` is a column that has another use. A frame was
/// put together for the call, so any names will do if it holds nothing but numbers.
Coordinates find_coordinates(const std::vector<Column>& columns, const Wording& say,
                             std::optional<std::size_t> besides = {});

/// The columns that may say which image or plot a point is from, but for those of the groups.
std::vector<std::size_t> find_image_columns(const std::vector<Column>& columns,
                                            const std::vector<std::size_t>& coordinates,
                                            const std::vector<std::size_t>& groups);

/// Whether it may say which image or plot a point is from.
bool is_image_column(const Column& column);

/// Its name, or "column 3".
std::string display_name(const std::vector<Column>& columns, std::size_t index);

/// The names, for a message that offers a choice among them.
std::string all_listed(const std::vector<Column>& columns);

}  // namespace cornerstat::frontend
