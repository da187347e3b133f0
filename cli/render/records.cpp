#include "render/records.hpp"

#include <fmt/format.h>

#include "words.hpp"

namespace cornerstat::cli {
namespace {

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

std::string csv_table(const Json& records) {
  std::string text;
  for (const Json& record : records) {
    CsvRow row;
    flatten(record, "", row);
    if (text.empty()) {
      text = fmt::format("{}\n", joined(row.names, ","));
    }
    text += fmt::format("{}\n", joined(row.cells, ","));
  }
  return text;
}

std::string json_text(const Json& document) {
  return document.dump(2, ' ', true, Json::error_handler_t::replace) + "\n";
}

std::string one_record(const Json& record, Format format) {
  return format == Format::json ? json_text(record) : csv_table(Json::array({record}));
}

Json headline(const StatisticResult& result) {
  return {{"n", result.n}, {"dim", result.dim}, {"statistic", result.statistic}};
}

void add_context(Json& record, const Provenance& source, const WindowSummary& window,
                 const std::vector<std::string>& warnings) {
  record["columns"] = source.columns;
  record["window"] = {
      {"lower", window.lower}, {"upper", window.upper}, {"estimated", window.estimated}};
  if (window.polygon) {
    const auto [parts, holes, vertices] = counts_of(*window.polygon);
    record["window"]["polygon"] = {
        {"parts", parts},
        {"holes", holes},
        {"vertices", vertices},
        {"area", source.is_geographic ? Json() : Json(window.polygon->area())}};
  }
  record["geographic"] = source.is_geographic;
  record["dropped"] = {{"missing", source.dropped_missing}, {"outside", source.dropped_outside}};
  record["warnings"] = warnings;
}

}  // namespace cornerstat::cli
