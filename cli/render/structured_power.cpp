#include "render/records.hpp"
#include "words.hpp"

namespace cornerstat::cli {

std::string render_structured(const PowerReport& report, Format format) {
  const auto row_of = [](TestKind test, const std::optional<Power>& power) {
    return Json{{"test", name_of(test)},
                {"n", power ? Json(power->n) : Json()},
                {"power", power ? Json(power->power) : Json()},
                {"standard_error", power ? Json(power->standard_error) : Json()}};
  };
  const PowerOptions& options = report.options;
  const bool is_simulated = report.result.method == Method::monte_carlo;
  Json record{{"process", report.process},
              {"level", options.level},
              {"target", or_null(options.target)},
              {"method", name_of(report.result.method)},
              {"patterns", is_simulated ? options.patterns : 0},
              {"replicates", is_simulated ? options.replicates : 0},
              {"seed", or_null(report.result.seed)},
              {"warnings", warnings_of(report)},
              {"results", Json::array()},
              {"sample_sizes", Json::array()}};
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
      for (const char* key : {"seed", "method", "warnings"}) {
        row[key] = record[key];
      }
      rows.push_back(std::move(row));
    }
  }
  return csv_table(rows);
}

}  // namespace cornerstat::cli
