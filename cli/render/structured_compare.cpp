#include "render/records.hpp"
#include "words.hpp"

namespace cornerstat::cli {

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

}  // namespace cornerstat::cli
