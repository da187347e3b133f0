#include "render/encodings.hpp"
#include "render/reports.hpp"
#include "words.hpp"

// The core's records with the command's context, and which of their lists are the rows of a CSV.

namespace cornerstat::cli {
namespace {

using frontend::List;
using frontend::merged;
using frontend::Record;
using frontend::record_of;
using frontend::Value;

template <class Report>
Record context_of(const Report& report) {
  return merged(frontend::context_of(report.source, report.result.window),
                {{"warnings", warnings_of(report)}});
}

Record picked(const Value& record, std::initializer_list<const char*> keys) {
  Record part;
  for (const char* key : keys) {
    part.emplace_back(key, record[key]);
  }
  return part;
}

/// The records of a list, each with `more(record)` added.
template <class More>
List rows_with(const Value& list, More more) {
  return frontend::list_of(*list.as<List>(),
                           [&](const Value& row) { return merged(*row.as<Record>(), more(row)); });
}

std::string one_row(const Record& record, Format format) {
  return format == Format::json ? json_text(record) : csv_table(List(1, record));
}

}  // namespace

std::string render_structured(const TestReport& report, Format format) {
  return one_row(merged(record_of(report.result, report.source.columns), context_of(report)),
                 format);
}

std::string render_structured(const GroupsReport& report, Format format) {
  const Value record = record_of(report.result, report.source.columns);
  const Record context = context_of(report);
  auto group = report.result.groups.begin();
  const List rows = rows_with(record["groups"], [&](const Value& /*row*/) {
    const GroupResult& own = *group++;
    return merged(context, {{"group", report.names[own.group]},
                            {"warnings", own.test ? warning_texts({}, own.test->warnings)
                                                  : std::vector{too_small_to_test()}}});
  });
  return format == Format::csv
             ? csv_table(rows)
             : json_text(merged(
                   merged(context, *record.as<Record>()),
                   {{"by", report.column}, {"alternative", report.alternative}, {"groups", rows}}));
}

std::string render_structured(const StatisticReport& report, Format format) {
  const StatisticResult& alone = report.result;
  return one_row(
      merged(report.with_corners ? record_of(report.result) : record_of(alone), context_of(report)),
      format);
}

std::string render_structured(const CompareReport& report, Format format) {
  const Record context = context_of(report);
  const Value record = merged(record_of(report.result), context);
  if (format == Format::json) {
    return json_text(record);
  }
  List tests = *record["tests"].as<List>();
  tests.emplace_back(
      Record{{"name", TestKind::combined}, {"statistic", {}}, {"p_value", record["p_combined"]}});
  return csv_table(rows_with(tests, [&](const Value& row) {
    Record more = picked(record, {"n", "dim", "replicates", "seed"});
    const bool is_l = *row["name"].as<std::string>() == name_of(TestKind::ripley_l);
    more.emplace_back("correction", is_l ? record["ripley"]["correction"] : Value());
    return merged(more, context);
  }));
}

std::string render_structured(const RegionsReport& report, Format format) {
  const Value record = merged(record_of(report.result), context_of(report));
  if (format == Format::json) {
    const Value split =
        report.components ? record_of(*report.components, report.source.columns) : Value();
    const Record described = merged(picked(split, {"components", "remainder"}),
                                    {{"excess_map", record_of(report.excess[0])}});
    return json_text(merged(*record.as<Record>(), {{"descriptive", described}}));
  }
  const Record shared =
      picked(record, {"n", "dim", "statistic", "studentised", "step_down", "replicates", "seed",
                      "columns", "window", "geographic", "dropped", "warnings", "caveat"});
  return csv_table(rows_with(record["regions"], [&](const Value& row) {
    List index = *row["index"].as<List>();
    index.resize(report.result.dim);  // A box has one number, and needs as many columns as a cell.
    return merged(shared, {{"index", index}});
  }));
}

std::string render_structured(const PowerReport& report, Format format) {
  const Value record = merged(record_of(report.result, report.process, report.options),
                              {{"warnings", warnings_of(report)}});
  const auto rows_of = [&](const char* list, const Value& target) {
    return rows_with(record[list], [&](const Value& /*row*/) {
      return merged({{"target", target}}, picked(record, {"seed", "method", "warnings"}));
    });
  };
  List rows = rows_of("results", {});
  std::ranges::move(rows_of("sample_sizes", record["target"]), std::back_inserter(rows));
  return format == Format::json ? json_text(record) : csv_table(rows);
}

std::string render_structured(const NullReport& report, Format format) {
  const Value record =
      merged(merged({{"dim", report.dim}, {"n", report.options.n}}, record_of(report.result)),
             merged(record_of(report.eigenvalues), {{"warnings", warnings_of(report)}}));
  // CSV has one row per number, since the lists differ in length.
  List rows;
  const auto add = [&rows](std::string_view quantity, const Value& argument, const Value& value) {
    rows.emplace_back(Record{{"quantity", quantity}, {"argument", argument}, {"value", value}});
  };
  for (const char* key : {"mean", "variance", "replicates", "seed"}) {
    add(key, {}, record[key]);
  }
  for (const Value& row : *record["quantiles"].as<List>()) {
    add("quantile", row["p"], row["value"]);
  }
  for (const Value& row : *record["tails"].as<List>()) {
    std::for_each(row.as<Record>()->begin() + 1, row.as<Record>()->end(),
                  [&](const auto& tail) { add(tail.first, row["at"], tail.second); });
  }
  for (std::size_t j = 0; j < report.eigenvalues.size(); ++j) {
    add("eigenvalue", j + 1, report.eigenvalues[j].value);
    add("multiplicity", j + 1, report.eigenvalues[j].multiplicity);
  }
  return format == Format::json ? json_text(record) : csv_table(rows);
}

}  // namespace cornerstat::cli
