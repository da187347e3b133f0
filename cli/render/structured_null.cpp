#include "render/records.hpp"
#include "words.hpp"

namespace cornerstat::cli {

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

}  // namespace cornerstat::cli
