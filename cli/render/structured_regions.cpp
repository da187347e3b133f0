#include "render/records.hpp"
#include "render/text.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

Json descriptive_record(const RegionsReport& report) {
  const std::vector<std::string>& columns = report.source.columns;
  const ExcessMap& map = report.excess[0];
  const auto extreme = [](const Extreme& e) { return Json{{"at", e.at}, {"value", e.value}}; };
  Json record{{"components", nullptr}, {"remainder", nullptr}};
  if (report.components) {
    for (const Component& component : report.components->components) {
      record["components"].push_back({{"name", name_of(component, columns)},
                                      {"direction", direction_of(component, columns)},
                                      {"eigenvalue", component.eigenvalue},
                                      {"multiplicity", component.multiplicity},
                                      {"score", component.score},
                                      {"contribution", component.contribution}});
    }
    record["remainder"] = report.components->remainder;
  }
  record["excess_map"] = {
      {"axes", map.axes},   {"highest", extreme(map.highest)}, {"lowest", extreme(map.lowest)},
      {"noise", map.noise}, {"centres", map.centres},          {"values", map.values}};
  return record;
}

}  // namespace

std::string render_structured(const RegionsReport& report, Format format) {
  const RegionsResult& result = report.result;
  Json regions = Json::array();
  for (const RegionResult& region : result.regions) {
    Json index = region.index;
    // A box has one number, and in CSV needs as many columns as a cell.
    while (format == Format::csv && index.size() < result.dim) {
      index.push_back(nullptr);
    }
    regions.push_back({{"grid", or_null(region.grid)},
                       {"index", index},
                       {"lower", region.lower},
                       {"upper", region.upper},
                       {"contribution", region.contribution},
                       {"p_adjusted", region.p_adjusted},
                       {"count", region.count},
                       {"expected", region.expected}});
  }
  Json record = headline(result);
  record.update({{"studentised", result.studentised},
                 {"step_down", result.step_down},
                 {"replicates", result.replicates},
                 {"seed", result.seed}});
  add_context(record, report.source, result.window, warnings_of(report));
  record["caveat"] = regions_caveat;
  if (format == Format::csv) {
    for (Json& row : regions) {
      row.update(record);
    }
    return csv_table(regions);
  }
  record["grids"] = result.grids;
  record["regions"] = std::move(regions);
  record["descriptive"] = descriptive_record(report);
  return json_text(record);
}

}  // namespace cornerstat::cli
