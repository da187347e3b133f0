#include "frontend/output/value.hpp"

namespace cornerstat::frontend {

void Table::clear(std::size_t row, std::string_view first) {
  for (auto own = std::ranges::find(columns, first, &TableColumn::name); own != columns.end();
       ++own) {
    const std::size_t entries = own->inner ? 1 : std::max<std::size_t>(own->width, 1);
    if (own->kind == TableColumn::Kind::text) {
      own->texts[row].reset();
    } else {
      std::fill_n(&own->numbers[row * entries], entries, NAN);
    }
  }
}

void Table::put(TableColumn column, std::size_t position) {
  const auto found = std::ranges::find(columns, column.name, &TableColumn::name);
  if (found != columns.end()) {
    *found = std::move(column);
  } else {
    columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(position), std::move(column));
  }
}

TableColumn Table::take(std::string_view name) {
  const auto found = std::ranges::find(columns, name, &TableColumn::name);
  TableColumn column = std::move(*found);
  columns.erase(found);
  return column;
}

void Table::spell_out(std::string_view name, const std::vector<std::string>& names) {
  for (TableColumn& column : columns) {
    if (column.inner) {
      Table inner = *column.inner;
      inner.spell_out(name, names);
      column.inner = std::make_shared<const Table>(std::move(inner));
    } else if (column.name == name) {
      column = column_of(column.name, column.numbers, [&](double code) {
        // The rows that pad an inner table have the code 0, even if nothing has a name.
        return code < static_cast<double>(names.size())
                   ? std::optional(names[static_cast<std::size_t>(code)])
                   : std::nullopt;
      });
    }
  }
}

Table Table::take_unnested(std::string_view name, std::size_t keys) {
  const TableColumn tables = take(name);
  std::vector<std::size_t> kept;
  for (std::size_t row = 0; row < tables.inner->rows; ++row) {
    kept.insert(kept.end(), tables.numbers[row / tables.width] == 1 ? 1 : 0, row);
  }
  Table all{.rows = kept.size()};
  for (std::size_t k = 0; k < keys + tables.inner->columns.size(); ++k) {
    const TableColumn& from = k < keys ? columns[k] : tables.inner->columns[k - keys];
    TableColumn& to = all.columns.emplace_back(TableColumn{from.name, from.kind});
    for (const std::size_t inner_row : kept) {
      const std::size_t row = k < keys ? inner_row / tables.width : inner_row;
      from.kind == TableColumn::Kind::text ? to.texts.push_back(from.texts[row])
                                           : to.numbers.push_back(from.numbers[row]);
    }
  }
  return all;
}

Table& table_in(Record& record, std::string_view key) {
  return std::get<Table>(std::ranges::find(record, key, &Record::value_type::first)->second.held);
}

Value cell_of(const TableColumn& column, std::size_t row, bool is_padded) {
  using enum TableColumn::Kind;
  const auto entry = [&](std::size_t at) {
    const double x = at < column.numbers.size() ? column.numbers[at] : NAN;
    return std::isnan(x)          ? Value()
           : column.kind == count ? Value(static_cast<std::int64_t>(x))
                                  : (column.kind == flag ? Value(x != 0) : Value(x));
  };
  if (column.kind == text) {
    return row < column.texts.size() ? Value(column.texts[row]) : Value();
  }
  if (column.width == 0 || (column.kind == table && entry(row).is_null())) {
    return entry(row);
  }
  if (column.kind == number && !entry(row * column.width).is_null()) {
    const double* first = &column.numbers[row * column.width];
    return std::vector(first, first + column.width);
  }
  List items;
  for (std::size_t at = row * column.width; at < (row + 1) * column.width; ++at) {
    Value item = column.kind == table ? row_of(*column.inner, at) : entry(at);
    if (is_padded || !item.is_null()) {
      items.push_back(std::move(item));
    }
  }
  return items;
}

Record row_of(const Table& table, std::size_t row, bool is_padded) {
  Record record;
  for (const TableColumn& column : table.columns) {
    record.emplace_back(column.name, cell_of(column, row, is_padded));
  }
  return record;
}

Record matrices_of(const TableColumn& tables) {
  Record matrices;
  for (const TableColumn& own : tables.inner->columns) {
    Array matrix{own.numbers, {tables.numbers.size(), tables.width}};
    for (std::size_t j = 0; j < matrix.values.size(); ++j) {
      matrix.values[j] *= tables.numbers[j / tables.width];
    }
    matrices.emplace_back(own.name, std::move(matrix));
  }
  const auto first = std::ranges::find(tables.numbers, 1) - tables.numbers.begin();
  const auto scales =
      tables.inner->columns[0].numbers.begin() + first * static_cast<std::ptrdiff_t>(tables.width);
  matrices[0].second = std::vector(scales, scales + static_cast<std::ptrdiff_t>(tables.width));
  return matrices;
}

}  // namespace cornerstat::frontend
