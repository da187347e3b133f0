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

/// The records of a list or a table.
List rows_in(const Value& all) {
  const auto* table = all.as<frontend::Table>();
  List rows = table != nullptr ? List() : *all.as<List>();
  while (table != nullptr && rows.size() < table->rows) {
    rows.emplace_back(row_of(*table, rows.size()));
  }
  return rows;
}

/// Those, each with `more(record)` added.
template <class More>
List rows_with(const Value& all, More more) {
  return frontend::list_of(rows_in(all),
                           [&](const Value& row) { return merged(*row.as<Record>(), more(row)); });
}

Record without(const Value& record, std::initializer_list<std::string_view> keys) {
  Record rest;
  std::ranges::copy_if(*record.as<Record>(), std::back_inserter(rest), [&](const auto& entry) {
    return std::ranges::count(keys, entry.first) == 0;
  });
  return rest;
}

/// The same keys and lengths, with no values, so that its row has the columns of the others.
Value hollowed(const Value& value) {
  if (const auto* record = value.as<Record>()) {
    Record blank = *record;
    std::ranges::for_each(blank, [](auto& entry) { entry.second = hollowed(entry.second); });
    return blank;
  }
  const auto* array = value.as<frontend::Array>();
  return array != nullptr
             ? List(array->values.size())
             : (value.as<List>() != nullptr ? List(value.as<List>()->size()) : Value());
}

/// Gives the whole and each group the context, and each group its name and own warnings.
template <class Report>
Value by_group(const Report& report, const Value& record) {
  const Record context = context_of(report);
  auto group = report.result.groups.begin();
  const auto tested =
      std::ranges::find_if(report.result.groups, [](auto& own) { return own.test.has_value(); });
  const WindowSummary& any_window =
      tested == report.result.groups.end() ? report.result.window : tested->test->window;
  List rows = rows_with(record["groups"], [&](const Value& /*row*/) {
    const auto& own = *group++;
    Record row = merged(context, {{"group", report.names[own.group]},
                                  {"warnings", own.test ? warning_texts({}, own.test->warnings)
                                                        : std::vector{why_untested(own.problem)}}});
    if (report.has_own_windows) {
      const WindowSummary& window = own.test ? own.test->window : any_window;
      const Value shape = Value(frontend::context_of(report.source, window))["window"];
      row = merged(std::move(row), {{"window", own.test ? shape : hollowed(shape)},
                                    {"problem", own.problem.empty() ? Value() : own.problem}});
    }
    return row;
  });
  Record whole = merged(without(record, {"groups"}), merged({{"by", report.column}}, context));
  whole.emplace_back("groups", std::move(rows));
  return whole;
}

/// JSON, or CSV with a row for each of the table's and the record's other entries, less those lists
/// and words that do not fit in cells.
std::string with_table(const Value& record, const char* key, Format format,
                       std::initializer_list<std::string_view> unfit) {
  return format == Format::json ? json_text(record)
                                : csv_table(*record[key].as<frontend::Table>(),
                                            without(without(record, {key, "fit"}), unfit));
}

/// GeoJSON, with a feature for each spot.
Value features_of(const SpotsReport& report, const Value& record) {
  const auto closed = [](const Polygon::Ring& ring) {
    List places = frontend::list_of(ring, [](const auto& v) { return std::vector{v[0], v[1]}; });
    places.push_back(places[0]);
    return places;
  };
  const auto rings_of = [&](const Polygon::Part& part) {
    List rings = frontend::list_of(part.holes, closed);
    rings.insert(rings.begin(), Value(closed(part.boundary)));
    return rings;
  };
  auto spot = report.result.spots.begin();
  List features = frontend::list_of(rows_in(record["spots"]), [&](const Value& row) {
    const Spot& own = *spot++;
    return Record{
        {"type", "Feature"},
        {"properties", merged(without(row, {"centre", "lower", "upper"}),
                              {{"centre_x", own.centre[0]}, {"centre_y", own.centre[1]}})},
        {"geometry", Record{{"type", "MultiPolygon"},
                            {"coordinates", frontend::list_of(own.outline, rings_of)}}}};
  });
  for (const Value& row : rows_in(record["places"])) {
    features.emplace_back(
        Record{{"type", "Feature"},
               {"properties", without(row, {"centre"})},
               {"geometry", Record{{"type", "Point"}, {"coordinates", row["centre"]}}}});
  }
  Record collection{{"type", "FeatureCollection"}};
  if (!report.system.empty()) {  // A GIS would otherwise take the coordinates for degrees.
    collection.emplace_back(
        "crs", Record{{"type", "name"}, {"properties", Record{{"name", report.system}}}});
  }
  return merged(collection, {{"features", features}});
}

std::string one_row(const Record& record, Format format) {
  return format == Format::json ? json_text(record) : csv_table(List(1, without(record, {"fit"})));
}

/// An untested group has one row, which is that past the end of an empty table.
template <class Report>
std::string terms_by_group(const Report& report) {
  List rows;
  for (const auto& group : report.result.groups) {
    const frontend::Table terms =
        frontend::table_of(group.test ? group.test->fit.value().terms : std::vector<FitTerm>());
    for (std::size_t i = 0; i < std::max<std::size_t>(1, terms.rows); ++i) {
      rows.emplace_back(
          merged(merged({{"group", report.names[group.group]}, {"n", group.n}}, row_of(terms, i)),
                 {{"warnings", group.test ? warning_texts({}, group.test->warnings)
                                          : std::vector{why_untested(group.problem)}}}));
    }
  }
  return csv_table(rows);
}

std::string terms_of_one(const std::optional<Fit>& fit) {
  return csv_table(frontend::table_of(fit.value().terms), {});
}

/// `inner` says for each long table which table it is in, its column there, and its leading keys.
struct InnerTable {
  const char* name;
  const char* outer;
  const char* column;
  std::size_t keys;
};

template <class Result>
std::string study_text(const StudyReport<Result>& report, Format format, const char* usual,
                       std::initializer_list<InnerTable> inner) {
  Record record = record_of(report.result, report.ruler, report.names);
  const frontend::StudyNames& names = report.names;
  for (auto& [key, value] : record) {
    if (auto* table = std::get_if<frontend::Table>(&value.held)) {
      for (const auto& [column, own] : {std::pair{"label", &names.labels},
                                        {"neighbour", &names.labels},
                                        {"column", &names.columns},
                                        {"subject", &names.subjects},
                                        {"group", &names.groups}}) {
        table->spell_out(column, *own);
      }
    }
  }
  const Record context =
      merged({{"within", report.images.empty() ? Value() : report.images}}, context_of(report));
  if (format == Format::json) {
    return json_text(merged(std::move(record), context));
  }
  const std::string wanted = report.table.value_or(usual);
  for (const auto& [name, outer, column, keys] : inner) {
    const frontend::Table own = table_in(record, outer).take_unnested(column, keys);
    if (wanted == name) {
      return csv_table(own, {});
    }
  }
  // The usual table says what it rests on. The others are plain, for the user's own models.
  const frontend::Table chosen = std::move(table_in(record, wanted));
  const Value whole = std::move(record);
  return csv_table(
      chosen,
      wanted == usual
          ? merged(picked(whole, {"n", "dim", "n_images", "against", "units", "seed"}), context)
          : Record());
}

}  // namespace

std::string terms_of(const TestReport& report) { return terms_of_one(report.result.fit); }
std::string terms_of(const GroupsReport& report) { return terms_by_group(report); }
std::string terms_of(const ScalesReport& report) { return terms_of_one(report.result.fit); }
std::string terms_of(const ScalesGroupsReport& report) { return terms_by_group(report); }
std::string terms_of(const SpotsReport& report) { return terms_of_one(report.result.fit); }

std::string render_structured(const TestReport& report, Format format) {
  return one_row(merged(record_of(report.result, report.source.columns), context_of(report)),
                 format);
}

std::string render_structured(const GroupsReport& report, Format format) {
  const Value record = by_group(report, record_of(report.result, report.source.columns));
  return format == Format::csv
             ? csv_table(
                   frontend::list_of(*record["groups"].as<List>(),
                                     [](const Value& group) { return without(group, {"fit"}); }))
             : json_text(merged(*record.as<Record>(), {{"alternative", report.alternative}}));
}

std::string render_structured(const ScalesReport& report, Format format) {
  const Value record =
      merged(record_of(report.result, report.source.columns, report.ruler), context_of(report));
  return with_table(record, "scales", format, {"findings", "summary"});
}

std::string render_structured(const ScalesGroupsReport& report, Format format) {
  const Value record =
      by_group(report, record_of(report.result, report.source.columns, report.ruler));
  if (format == Format::json) {
    return json_text(record);
  }
  // An untested group has one row, which is that past the end of an empty table.
  const frontend::Table untested = frontend::table_of(std::vector<ScaleResult>());
  List rows;
  for (const Value& group : *record["groups"].as<List>()) {
    const auto* scales = group["scales"].as<frontend::Table>();
    for (std::size_t i = 0; i < (scales != nullptr ? scales->rows : 1); ++i) {
      rows.emplace_back(merged(row_of(scales != nullptr ? *scales : untested, i),
                               without(group, {"scales", "findings", "summary", "fit"})));
    }
  }
  return csv_table(rows);
}

std::string render_structured(const SpotsReport& report, Format format) {
  const Value record = merged(merged(record_of(report.result, report.source.columns, report.ruler),
                                     {{"label", report.label}}),
                              context_of(report));
  return format == Format::geojson
             ? json_text(features_of(report, record))
             : with_table(record, report.result.places.empty() ? "spots" : "places", format,
                          {"scales", "summary", "spots", "places", "strongest", "label"});
}

std::string render_structured(const MarksReport& report, Format format) {
  Record record = record_of(report.result, report.ruler, report.question());
  frontend::Table& marks = table_in(record, "marks");
  using Name = std::optional<std::string>;
  const std::vector<MarkResult>& rows = report.result.marks;
  marks.put(frontend::column_of("label", rows, [&](const MarkResult& mark) {
    return mark.label ? report.labels[*mark.label] : Name();
  }));
  marks.put(frontend::column_of("column", rows, [&](const MarkResult& mark) {
    return report.columns.empty()
               ? Name()
               : report.columns[mark.label ? 0 : (&mark - rows.data()) / report.result.n_by];
  }));
  marks.spell_out("group", report.groups);
  if (format == Format::csv) {
    marks.take("scales");
  }
  record = merged(merged(std::move(record), {{"within", report.within}}), context_of(report));
  return with_table(std::move(record), "marks", format, {"summary", "adjusted_for"});
}

std::string render_structured(const PairsReport& report, Format format) {
  return study_text(report, format, "pairs", {{"scales", "pairs", "scales", 2}});
}

std::string render_structured(const CohortReport& report, Format format) {
  return study_text(report, format, "comparisons",
                    {{"means", "comparisons", "groups", 3}, {"shares", "groups", "shares", 1}});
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
  List tests = rows_in(record["tests"]);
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
  return csv_table(*record["regions"].as<frontend::Table>(), shared);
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
  for (const Value& row : rows_in(record["quantiles"])) {
    add("quantile", row["p"], row["value"]);
  }
  for (const Value& row : rows_in(record["tails"])) {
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
