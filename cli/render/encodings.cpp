#include "render/encodings.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "words.hpp"

namespace cornerstat::cli {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const frontend::Value& value);

struct ToJson {
  template <class Held>
  Json operator()(const Held& held) const {
    if constexpr (std::is_arithmetic_v<Held> || std::is_same_v<Held, std::string>) {
      return held;
    }
    return nullptr;
  }
  Json operator()(const frontend::Array& array) const { return array.values; }
  Json operator()(const frontend::List& items) const {
    Json::array_t list(items.size());
    std::ranges::transform(items, list.begin(), json_of);
    return list;
  }
  Json operator()(const frontend::Table& table) const {
    Json::array_t list(table.rows);
    for (std::size_t i = 0; i < table.rows; ++i) {
      list[i] = (*this)(row_of(table, i));
    }
    return list;
  }
  Json operator()(const frontend::Record& record) const {
    // The keys are distinct, so they are appended without ordered_json's linear search.
    Json::object_t object;
    object.reserve(record.size());
    for (const auto& [key, item] : record) {
      object.emplace_back(key, json_of(item));
    }
    return object;
  }
};

Json json_of(const frontend::Value& value) { return std::visit(ToJson(), value.held); }

/// Quoted, and with an apostrophe before anything that a spreadsheet would run as a formula.
std::string csv_text(const std::string& text) {
  std::string cell = "\"";
  const std::size_t first = text.find_first_not_of(' ');
  if (first != std::string::npos &&
      std::string_view("=+-@").find(text[first]) != std::string::npos) {
    cell += '\'';
  }
  for (const char c : printable(text)) {
    cell.append(c == '"' ? 2 : 1, c);
  }
  return cell + '"';
}

std::string csv_cell(const Json& value) {
  if (value.is_null() || (value.is_number_float() && !std::isfinite(value.get<double>()))) {
    return "";
  }
  return value.is_string() ? csv_text(value.get<std::string>()) : value.dump();
}

struct CsvRow {
  std::vector<std::string> names;
  std::vector<std::string> cells;
};

/// Nested keys are joined by underscores, and list items are numbered from 1.
void flatten(const Json& value, const std::string& name, CsvRow& row) {
  if (name == "warnings") {
    // One column, so that rows from different runs line up.
    flatten(joined(value.get<std::vector<std::string>>(), " "), "warning", row);
  } else if (value.is_structured()) {
    std::size_t position = 0;
    for (const auto& item : value.items()) {
      const std::string key = value.is_array() ? std::to_string(++position) : item.key();
      flatten(item.value(), name.empty() ? key : fmt::format("{}_{}", name, key), row);
    }
  } else {
    row.names.push_back(name);
    row.cells.push_back(csv_cell(value));
  }
}

}  // namespace

std::string csv_table(const frontend::List& rows) {
  std::string text;
  for (const frontend::Value& record : rows) {
    CsvRow row;
    flatten(json_of(record), "", row);
    if (text.empty()) {
      text = fmt::format("{}\n", joined(row.names, ","));
    }
    text += fmt::format("{}\n", joined(row.cells, ","));
  }
  return text;
}

std::string csv_table(const frontend::Table& table, const frontend::Record& shared) {
  frontend::List rows;
  for (std::size_t i = 0; i < std::max<std::size_t>(table.rows, 1); ++i) {
    rows.emplace_back(frontend::merged(row_of(table, i, true), shared));
  }
  const std::string text = csv_table(rows);
  return table.rows > 0 ? text : text.substr(0, text.find('\n') + 1);
}

std::string json_text(const frontend::Value& document) {
  return json_of(document).dump(2, ' ', true, Json::error_handler_t::replace) + "\n";
}

}  // namespace cornerstat::cli
