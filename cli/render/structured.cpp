#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "render/reports.hpp"
#include "render/words.hpp"

namespace cornerstat::cli {
namespace {

using Json = nlohmann::ordered_json;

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
  if (value.is_null()) {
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
    flatten(fmt::format("{}", fmt::join(value.get<std::vector<std::string>>(), " ")), "warning",
            row);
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

/// `records` all have the same keys.
std::string csv_table(const Json& records) {
  std::string text;
  for (const Json& record : records) {
    CsvRow row;
    flatten(record, "", row);
    if (text.empty()) {
      text = fmt::format("{}\n", fmt::join(row.names, ","));
    }
    text += fmt::format("{}\n", fmt::join(row.cells, ","));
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
  record["warnings"] = warnings;
}

Json test_record(const TestResult& result) {
  Json record = headline(result);
  record["p_value"] = result.p_value;
  record["log10_p_value"] = result.log10_p_value;
  record["p_upper"] = result.p_upper;
  record["p_lower"] = result.p_lower;
  record["alternative"] = name_of(result.alternative);
  record["method"] = "monte-carlo";
  record["replicates"] = result.counts.replicates;
  record["seed"] = result.seed;
  record["standard_error"] = result.standard_error;
  return record;
}

}  // namespace

std::string render_structured(const TestReport& report, Format format) {
  Json record = test_record(report.result);
  add_context(record, report.source, report.result.window, warnings_of(report));
  return one_record(record, format);
}

std::string render_structured(const StatisticReport& report, Format format) {
  const CornersResult& result = report.result;
  Json record = headline(result);
  if (report.with_corners) {
    // The keys are distinct, so they are appended without ordered_json's linear search.
    Json::object_t corners;
    for (Corner corner = 0; corner < result.corners.size(); ++corner) {
      corners.emplace_back(corner_name(corner, result.dim), result.corners[corner]);
    }
    record["corners"] = std::move(corners);
    record["even_corners"] = result.even_corners;
    record["odd_corners"] = result.odd_corners;
  }
  add_context(record, report.source, result.window, warnings_of(report));
  return one_record(record, format);
}

}  // namespace cornerstat::cli
