#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "cornerstat/names.hpp"

// Typed tables. One that `fields_of` describes reaches JSON, CSV, pandas and R's data frames with
// no more said, and keeps its columns and their types even if it has no rows.

namespace cornerstat::frontend {

struct Table;

struct TableColumn {
  enum class Kind { number, count, flag, text, table };

  std::string name{};
  Kind kind{};
  /// 0 for one value in each cell. Otherwise a cell is a list, as of a value for each axis, and has
  /// this many entries in `numbers`. A cell that is a table has this many rows in `inner`.
  std::size_t width = 0;
  std::vector<double> numbers{};  ///< NaN where absent. For tables, 1 if the cell has one.
  std::vector<std::optional<std::string>> texts{};
  std::shared_ptr<const Table> inner{};
};

struct Table {
  std::size_t rows = 0;
  std::vector<TableColumn> columns{};

  /// Takes the place of any column of its name, and otherwise goes at that position.
  void put(TableColumn column, std::size_t position = 0);
  TableColumn take(std::string_view name);
  /// Makes a row's cells absent, from that column on.
  void clear(std::size_t row, std::string_view first);
  /// Turns any column of that name from positions among the `names` to those, in inner tables too.
  void spell_out(std::string_view name, const std::vector<std::string>& names);
  /// Takes out a column of tables, as one table. Each of its rows starts with the first `keys`
  /// columns of the row that it was in.
  Table take_unnested(std::string_view name, std::size_t keys);
};

/// A column's name, and the member of a row that fills it.
template <class Row, class Member>
struct Field {
  const char* name;
  Member Row::*member;
};
template <class Row, class Member>
Field(const char*, Member Row::*) -> Field<Row, Member>;

/// A tuple of them. tables.hpp has those of every result.
template <class Row>
inline constexpr std::tuple<> fields_of{};

template <class Row>
Table table_of(const std::vector<Row>& rows, std::size_t dim = 0);

/// From `cell_of(row)`, whose type decides the kind. Lists are filled up to `dim` entries.
template <class Row, class CellOf>
TableColumn column_of(std::string name, const std::vector<Row>& rows, CellOf cell_of,
                      std::size_t dim = 0) {
  using Cell = std::remove_cvref_t<std::invoke_result_t<CellOf, const Row&>>;
  using enum TableColumn::Kind;
  TableColumn column{.name = std::move(name)};
  const auto number_kind = []<class Number>(const Number& /*any*/) {
    return std::is_same_v<Number, bool> ? flag : (std::is_integral_v<Number> ? count : number);
  };
  if constexpr (!requires(Cell cell) { cell.emplace_back(); }) {
    using Plain = typename decltype(std::optional(Cell()))::value_type;
    constexpr bool is_text = !std::is_arithmetic_v<Plain>;
    column.kind = is_text ? text : number_kind(Plain());
    for (const Row& row : rows) {
      const std::optional<Plain> cell = std::invoke(cell_of, row);
      if constexpr (std::is_enum_v<Plain>) {
        column.texts.push_back(cell ? std::optional<std::string>(name_of(*cell)) : std::nullopt);
      } else if constexpr (is_text) {
        column.texts.push_back(cell);
      } else {
        column.numbers.push_back(cell ? static_cast<double>(*cell) : NAN);
      }
    }
  } else if constexpr (std::is_arithmetic_v<typename Cell::value_type>) {
    column.kind = number_kind(typename Cell::value_type());
    column.width = dim;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Cell& cell = std::invoke(cell_of, rows[i]);
      column.numbers.insert(column.numbers.end(), cell.begin(), cell.end());
      column.numbers.resize((i + 1) * dim, NAN);
    }
  } else {  // The rows' tables are all as long, but for any that are empty.
    column.kind = table;
    for (const Row& row : rows) {
      column.width = std::max(column.width, std::invoke(cell_of, row).size());
    }
    Cell all;
    for (const Row& row : rows) {
      const Cell& cell = std::invoke(cell_of, row);
      column.numbers.push_back(cell.empty() ? NAN : 1);
      all.insert(all.end(), cell.begin(), cell.end());
      all.resize(column.numbers.size() * column.width);
    }
    column.inner = std::make_shared<const Table>(table_of(all, dim));
  }
  return column;
}

template <class Row>
Table table_of(const std::vector<Row>& rows, std::size_t dim) {
  const auto with = [&](const auto&... fields) {
    Table table{.rows = rows.size()};
    (table.columns.push_back(column_of(fields.name, rows, fields.member, dim)), ...);
    return table;
  };
  return std::apply(with, fields_of<Row>);
}

}  // namespace cornerstat::frontend
