#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "cornerstat/matrix.hpp"
#include "frontend/output/table.hpp"

// Trees of plain values. Results leave the core as these, and Python's and R's arguments enter as
// these. None of this is installed or public.

namespace cornerstat::frontend {

/// Numbers with the last index changing fastest.
struct Array {
  std::vector<double> values{};
  std::vector<std::size_t> shape{};
};

struct Value;
using List = std::vector<Value>;
using Record = std::vector<std::pair<std::string, Value>>;
using Callback = std::function<Value(const Value&)>;

struct Value {
  Value() = default;
  Value(bool flag) : held(flag) {}
  Value(double number) : held(number) {}
  Value(std::integral auto count) : held(static_cast<std::int64_t>(count)) {}
  Value(std::string text) : held(std::move(text)) {}
  Value(std::string_view text) : held(std::string(text)) {}
  Value(const char* text) : held(std::string(text)) {}
  Value(Array array) : held(std::move(array)) {}
  Value(Matrix matrix) : held(Array{std::move(matrix.values), {matrix.rows, matrix.columns}}) {}
  Value(PointsView points) : held(points) {}
  Value(List list) : held(std::move(list)) {}
  Value(Record record) : held(std::move(record)) {}
  Value(Table table) : held(std::move(table)) {}
  Value(Callback callback) : held(std::move(callback)) {}

  Value(std::vector<double> numbers) : held(Array{{}, {numbers.size()}}) {
    std::get<Array>(held).values = std::move(numbers);
  }

  template <class Item>
  Value(const std::vector<Item>& items) : held(List(items.begin(), items.end())) {}

  template <class Item>
  Value(const std::optional<Item>& item) : Value(item ? Value(*item) : Value()) {}

  template <class Enum>
  requires std::is_enum_v<Enum> Value(Enum choice) : Value(name_of(choice)) {}

  template <class Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&held);
  }
  [[nodiscard]] bool is_null() const { return as<std::monostate>() != nullptr; }

  /// A record's entry, or null.
  const Value& operator[](std::string_view key) const;

  /// A `PointsView` is the caller's own memory, and appears in arguments only.
  std::variant<std::monostate, bool, std::int64_t, double, std::string, Array, PointsView, List,
               Record, Table, Callback>
      held;
};

/// The first with the entries of the second, which take the place of any that have their keys.
Record merged(Record record, Record more);

/// The table that a record has under that key.
Table& table_in(Record& record, std::string_view key);

/// A list that `is_padded` keeps its absent entries. Past the last row, every cell is absent.
Value cell_of(const TableColumn& column, std::size_t row, bool is_padded = false);
Record row_of(const Table& table, std::size_t row, bool is_padded = false);

/// A column of tables of numbers as a matrix for each of theirs, with a row for each cell. Their
/// first column, the scale, is the same in all and so is given once.
Record matrices_of(const TableColumn& tables);

template <class Item, class ToValue>
List list_of(const std::vector<Item>& items, ToValue to_value) {
  List list(items.size());
  std::ranges::transform(items, list.begin(), to_value);
  return list;
}

}  // namespace cornerstat::frontend
