#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "render/reports.hpp"
#include "words.hpp"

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

/// `records` all have the same keys.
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

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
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

Json jitter_record(const Provenance& source, const std::vector<JitteredAxis>& axes) {
  Json list = Json::array();
  for (const auto& [axis, step, rounding] : axes) {
    list.push_back(
        {{"column", source.columns[axis]}, {"step", step}, {"rounding", name_of(rounding)}});
  }
  return list;
}

Json test_record(const TestResult& result) {
  Json record = headline(result);
  record["p_value"] = result.p_value;
  record["log10_p_value"] = result.log10_p_value;
  record["p_upper"] = result.p_upper;
  record["p_lower"] = result.p_lower;
  record["alternative"] = name_of(result.alternative);
  record["log10_p_upper"] = result.log10_p_upper;
  record["log10_p_lower"] = result.log10_p_lower;
  record["method"] = name_of(result.method);
  record["replicates"] = result.counts.replicates;
  record["seed"] = or_null(result.seed);
  record["standard_error"] =
      result.method == Method::monte_carlo ? Json(result.standard_error) : Json();
  record["p_is_bound"] = result.p_is_bound;
  record["p_approximate"] = result.approximation ? Json(result.approximation->p_value) : Json();
  record["log10_p_approximate"] =
      result.approximation ? Json(result.approximation->log10_p_value) : Json();
  return record;
}

}  // namespace

std::string render_structured(const TestReport& report, Format format) {
  Json record = test_record(report.result);
  record["jitter"] = jitter_record(report.source, report.result.jittered);
  add_context(record, report.source, report.result.window, warnings_of(report));
  return one_record(record, format);
}

std::string render_structured(const GroupsReport& report, Format format) {
  const GroupsResult& result = report.result;
  // An untested group has every key too, so that the rows form one table.
  Json untested = test_record({});
  for (Json& value : untested) {
    value = nullptr;
  }
  const Json jitter = jitter_record(report.source, result.jittered);
  Json groups = Json::array();
  for (const GroupResult& group : result.groups) {
    Json record{{"group", report.names[group.group]}};
    record.update(group.test ? test_record(*group.test) : untested);
    record["n"] = group.n;
    record["dim"] = result.dim;
    record["p_holm"] = group.test ? Json(group.p_holm) : Json();
    record["p_bh"] = group.test ? Json(group.p_bh) : Json();
    record["jitter"] = jitter;
    add_context(record, report.source, result.window,
                group.test ? worded(group.test->warnings) : std::vector{too_small_to_test()});
    groups.push_back(std::move(record));
  }
  if (format == Format::csv) {
    return csv_table(groups);
  }
  Json record{{"n", result.n},
              {"dim", result.dim},
              {"by", report.column},
              {"alternative", name_of(report.alternative)},
              {"seed", or_null(result.seed)},
              {"jitter", jitter}};
  add_context(record, report.source, result.window, warnings_of(report));
  record["groups"] = std::move(groups);
  return json_text(record);
}

std::string render_structured(const StatisticReport& report, Format format) {
  const CornersResult& result = report.result;
  Json record = headline(result);
  record["algorithm"] = result.algorithm == Algorithm::direct ? "direct" : "recursive";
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

std::string render_structured(const NullReport& report, Format format) {
  const NullTable& table = report.table;
  Json record{{"dim", report.dim},
              {"n", or_null(report.options.n)},
              {"method", name_of(table.method)},
              {"replicates", table.replicates},
              {"seed", or_null(table.seed)},
              {"mean", table.mean},
              {"variance", table.variance}};
  // CSV has one row per number, since the lists differ in length.
  Json rows = Json::array();
  const auto add_row = [&rows](std::string_view quantity, const Json& argument, const Json& value) {
    rows.push_back({{"quantity", quantity}, {"argument", argument}, {"value", value}});
  };
  for (const char* key : {"mean", "variance", "replicates", "seed"}) {
    add_row(key, {}, record[key]);
  }
  for (const char* key : {"quantiles", "tails", "eigenvalues"}) {
    record[key] = Json::array();
  }
  for (const auto& [p, value] : table.quantiles) {
    record["quantiles"].push_back({{"p", p}, {"value", value}});
    add_row("quantile", p, value);
  }
  for (const auto& tails : table.tails) {
    record["tails"].push_back({{"at", tails.at},
                               {"p_upper", tails.p_upper},
                               {"p_lower", tails.p_lower},
                               {"log10_p_upper", tails.log10_p_upper},
                               {"log10_p_lower", tails.log10_p_lower}});
    for (const char* key : {"p_upper", "p_lower", "log10_p_upper", "log10_p_lower"}) {
      add_row(key, tails.at, record["tails"].back()[key]);
    }
  }
  for (const auto& [value, multiplicity] : report.eigenvalues) {
    record["eigenvalues"].push_back({{"value", value}, {"multiplicity", multiplicity}});
    add_row("eigenvalue", record["eigenvalues"].size(), value);
    add_row("multiplicity", record["eigenvalues"].size(), multiplicity);
  }
  record["warnings"] = warnings_of(report);
  return format == Format::json ? json_text(record) : csv_table(rows);
}

std::string render_structured(const CompareReport& report, Format format) {
  const CompareResult& result = report.result;
  Json tests = Json::array();
  for (const auto& [kind, statistic, p_value] : result.tests) {
    tests.push_back({{"name", name_of(kind)}, {"statistic", statistic}, {"p_value", p_value}});
  }
  const Json run{{"n", result.n},
                 {"dim", result.dim},
                 {"replicates", result.replicates},
                 {"seed", result.seed}};
  if (format == Format::csv) {
    tests.push_back({{"name", name_of(TestKind::combined)},
                     {"statistic", nullptr},
                     {"p_value", result.p_combined}});
    for (Json& row : tests) {
      row.update(run);
      row["correction"] = row["name"] == name_of(TestKind::ripley_l)
                              ? Json(name_of(result.ripley.correction))
                              : Json();
      add_context(row, report.source, result.window, warnings_of(report));
    }
    return csv_table(tests);
  }
  Json record = run;
  record["tests"] = tests;
  record["p_combined"] = result.p_combined;
  record["evidence"] = {{"uneven_density", result.evidence.uneven_density},
                        {"clustering", result.evidence.clustering},
                        {"regularity", result.evidence.regularity}};
  record["clark_evans"] = {{"uncorrected", result.clark_evans.uncorrected},
                           {"donnelly", or_null(result.clark_evans.donnelly)}};
  record["quadrats"] = result.quadrats;
  add_context(record, report.source, result.window, warnings_of(report));
  record["ripley"] = {{"correction", name_of(result.ripley.correction)},
                      {"r", result.ripley.radii},
                      {"k", result.ripley.k},
                      {"l", result.ripley.l},
                      {"centre", result.envelope.centre},
                      {"lower", result.envelope.lower},
                      {"upper", result.envelope.upper}};
  return json_text(record);
}

std::string render_structured(const PowerReport& report, Format format) {
  const auto row_of = [](TestKind test, const std::optional<Power>& power) {
    return Json{{"test", name_of(test)},
                {"n", power ? Json(power->n) : Json()},
                {"power", power ? Json(power->power) : Json()},
                {"standard_error", power ? Json(power->standard_error) : Json()}};
  };
  const PowerOptions& options = report.options;
  Json record{{"process", report.process},         {"level", options.level},
              {"target", or_null(options.target)}, {"patterns", options.patterns},
              {"replicates", options.replicates},  {"seed", report.result.seed},
              {"results", Json::array()},          {"sample_sizes", Json::array()}};
  for (const Power& power : report.result.results) {
    record["results"].push_back(row_of(power.test, power));
  }
  for (const auto& [test, reached] : report.result.sample_sizes) {
    record["sample_sizes"].push_back(row_of(test, reached));
  }
  if (format == Format::json) {
    return json_text(record);
  }
  Json rows = Json::array();
  for (const std::string list : {"results", "sample_sizes"}) {
    for (Json row : record[list]) {
      row["target"] = list == "results" ? Json() : record["target"];
      row["seed"] = record["seed"];
      rows.push_back(std::move(row));
    }
  }
  return csv_table(rows);
}

}  // namespace cornerstat::cli
