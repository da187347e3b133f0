#include "render/records.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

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
  const auto& dependence = result.dependence;
  record["dependent"] = dependence.has_value();
  record["inflation"] = dependence ? Json(dependence->inflation) : Json();
  record["effective_n"] = dependence ? Json(dependence->effective_n) : Json();
  record["bandwidth"] = dependence ? Json(dependence->bandwidth) : Json();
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
  record["algorithm"] = name_of(result.algorithm);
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
