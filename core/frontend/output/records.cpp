#include "frontend/output/records.hpp"

#include "frontend/output/summaries.hpp"

namespace cornerstat::frontend {
namespace {

Record headline(const StatisticResult& result, Record more) {
  return merged({{"n", result.n}, {"dim", result.dim}, {"statistic", result.statistic}},
                std::move(more));
}

Value jitter_list(const std::vector<JitteredAxis>& jittered, const Axes& axes) {
  return list_of(jittered, [&](const JitteredAxis& moved) {
    return Record{{"column", axes[moved.axis]}, {"step", moved.step}, {"rounding", moved.rounding}};
  });
}

Record test_fields(const TestResult& test) {
  const auto& rough = test.approximation;
  const auto& dependence = test.dependence;
  return headline(
      test, {{"p_value", test.p_value},
             {"log10_p_value", test.log10_p_value},
             {"p_upper", test.p_upper},
             {"p_lower", test.p_lower},
             {"alternative", test.alternative},
             {"log10_p_upper", test.log10_p_upper},
             {"log10_p_lower", test.log10_p_lower},
             {"method", test.method},
             {"replicates", test.counts.replicates},
             {"seed", test.seed},
             {"standard_error", test.method == Method::monte_carlo ? test.standard_error : Value()},
             {"p_is_bound", test.p_is_bound},
             {"p_approximate", rough ? rough->p_value : Value()},
             {"log10_p_approximate", rough ? rough->log10_p_value : Value()},
             {"dependent", dependence.has_value()},
             {"inflation", dependence ? dependence->inflation : Value()},
             {"effective_n", dependence ? dependence->effective_n : Value()},
             {"bandwidth", dependence ? dependence->bandwidth : Value()}});
}

Value units_of(const Ruler& ruler) { return ruler.units.empty() ? Value() : ruler.units; }

Record scales_fields(const ScalesResult& result, const Ruler& ruler) {
  const auto row_of = [](const ScaleResult& row) {
    return Record{{"scale", row.scale},
                  {"statistic", row.statistic},
                  {"mean", row.mean},
                  {"variance", row.variance},
                  {"skewness", row.skewness},
                  {"z", row.z},
                  {"p_upper", row.p_upper},
                  {"p_lower", row.p_lower},
                  {"log10_p_upper", row.log10_p_upper},
                  {"log10_p_lower", row.log10_p_lower},
                  {"band_lower", row.band_lower},
                  {"band_upper", row.band_upper},
                  {"share", row.share}};
  };
  const auto finding_of = [](const Finding& found) {
    return Record{{"kind", found.kind},
                  {"scale", found.scale},
                  {"smallest", found.smallest},
                  {"largest", found.largest},
                  {"main_scale", found.main_scale}};
  };
  return {{"n", result.n},
          {"dim", result.dim},
          {"p_value", result.p_value},
          {"log10_p_value", result.log10_p_value},
          {"p_is_bound", result.p_is_bound},
          {"method", result.method},
          {"replicates", result.replicates},
          {"seed", result.seed},
          {"units", units_of(ruler)},
          {"summary", result.scales.empty() ? Value() : summary_of(result, ruler)},
          {"findings", list_of(result.findings, finding_of)},
          {"scales", list_of(result.scales, row_of)}};
}

template <class Result, class Fields>
Record groups_record(const ByGroup<Result>& result, const Axes& axes, Fields fields) {
  // An untested group has every key too, so that the rows form one table.
  Record untested = fields(Result());
  for (auto& entry : untested) {
    entry.second = {};
  }
  const Value jitter = jitter_list(result.jittered, axes);
  const auto row_of = [&](const OfGroup<Result>& group) {
    return merged(merged({{"group", group.group}}, group.test ? fields(*group.test) : untested),
                  {{"n", group.n},
                   {"dim", result.dim},
                   {"p_holm", group.test ? group.p_holm : Value()},
                   {"p_bh", group.test ? group.p_bh : Value()},
                   {"jitter", jitter}});
  };
  Record record{{"n", result.n}, {"dim", result.dim}, {"seed", result.seed}, {"jitter", jitter}};
  record.emplace_back("groups", list_of(result.groups, row_of));
  return record;
}

Record power_fields(TestKind test, const std::optional<Power>& power) {
  return {{"test", test},
          {"n", power ? power->n : Value()},
          {"power", power ? power->power : Value()},
          {"standard_error", power ? power->standard_error : Value()}};
}

}  // namespace

Record record_of(const StatisticResult& result) {
  return headline(result, {{"algorithm", result.algorithm}});
}

Record record_of(const CornersResult& result) {
  Record corners;
  for (Corner corner = 0; corner < result.corners.size(); ++corner) {
    corners.emplace_back(corner_name(corner, result.dim), result.corners[corner]);
  }
  return merged(record_of(static_cast<const StatisticResult&>(result)),
                {{"corners", corners},
                 {"even_corners", result.even_corners},
                 {"odd_corners", result.odd_corners}});
}

Record record_of(const TestResult& result, const Axes& axes) {
  return merged(test_fields(result), {{"jitter", jitter_list(result.jittered, axes)}});
}

Record record_of(const GroupsResult& result, const Axes& axes) {
  return groups_record(result, axes, test_fields);
}

Record record_of(const ScalesResult& result, const Axes& axes, const Ruler& ruler) {
  return merged(scales_fields(result, ruler), {{"jitter", jitter_list(result.jittered, axes)}});
}

Record record_of(const ScalesGroupsResult& result, const Axes& axes, const Ruler& ruler) {
  return groups_record(result, axes,
                       [&](const ScalesResult& own) { return scales_fields(own, ruler); });
}

Record record_of(const SpotsResult& result, const Axes& axes, const Ruler& ruler) {
  const auto row_of = [](const Spot& spot) {
    return Record{{"kind", spot.kind},   {"centre", spot.centre},         {"scale", spot.scale},
                  {"ratio", spot.ratio}, {"p_adjusted", spot.p_adjusted}, {"lower", spot.lower},
                  {"upper", spot.upper}};
  };
  return {{"n", result.n},
          {"dim", result.dim},
          {"level", result.level},
          {"p_value", result.p_value},
          {"replicates", result.replicates},
          {"seed", result.seed},
          {"units", units_of(ruler)},
          {"scales", result.scales},
          {"summary", summary_of(result, ruler)},
          {"jitter", jitter_list(result.jittered, axes)},
          {"spots", list_of(result.spots, row_of)}};
}

Record record_of(const MarksResult& result, const Ruler& ruler, MarksQuestion question,
                 bool with_scales) {
  const auto scale_of = [](const MarkScale& scale) {
    Record row{{"scale", scale.scale}};
    for (const auto& [name, field] : mark_scale_fields) {
      row.emplace_back(name, scale.*field);
    }
    return row;
  };
  const auto row_of = [&](const MarkResult& mark) {
    Record row{{"rank", mark.rank},
               {"effect", mark.effect},
               {"p_value", mark.p_value},
               {"log10_p_value", mark.log10_p_value},
               {"p_holm", mark.p_holm},
               {"p_bh", mark.p_bh},
               {"scale", mark.scale},
               {"correlation", mark.correlation},
               {"p_is_bound", mark.p_is_bound},
               {"method", mark.method},
               {"replicates", mark.replicates},
               {"opposite", mark.opposite}};
    if (with_scales) {
      row.emplace_back("scales", list_of(mark.scales, scale_of));
    }
    if (mark.status != MarkResult::Status::tested) {
      std::ranges::for_each(row, [](auto& entry) { entry.second = {}; });
    }
    row.insert(row.begin(),
               {{"label", mark.label}, {"status", mark.status}, {"nonzero", mark.nonzero}});
    return row;
  };
  Record record{{"n", result.n},
                {"dim", result.dim},
                {"n_groups", result.n_groups},
                {"alternative", result.alternative},
                {"effect_scale", result.effect_scale},
                {"units", units_of(ruler)},
                {"seed", result.seed},
                {"summary", summary_of(result, ruler, question)},
                {"caveat", question == MarksQuestion::two_samples ? two_samples_caveat : Value()}};
  record.emplace_back("marks", list_of(result.marks, row_of));
  return record;
}

Record record_of(const ClarkEvans& ratio) {
  return {{"uncorrected", ratio.uncorrected}, {"donnelly", ratio.donnelly}};
}

Record record_of(const RipleyResult& ripley) {
  return {{"correction", ripley.correction}, {"r", ripley.radii}, {"k", ripley.k}, {"l", ripley.l}};
}

Record record_of(const CompareResult& result) {
  const auto row_of = [](const ComparedTest& one) {
    return Record{{"name", one.kind}, {"statistic", one.statistic}, {"p_value", one.p_value}};
  };
  return {{"n", result.n},
          {"dim", result.dim},
          {"replicates", result.replicates},
          {"seed", result.seed},
          {"tests", list_of(result.tests, row_of)},
          {"p_combined", result.p_combined},
          {"evidence", Record{{"uneven_density", result.evidence.uneven_density},
                              {"clustering", result.evidence.clustering},
                              {"regularity", result.evidence.regularity}}},
          {"clark_evans", record_of(result.clark_evans)},
          {"quadrats", result.quadrats},
          {"ripley", merged(record_of(result.ripley), {{"centre", result.envelope.centre},
                                                       {"lower", result.envelope.lower},
                                                       {"upper", result.envelope.upper}})}};
}

Record record_of(const RegionsResult& result) {
  const auto row_of = [](const RegionResult& region) {
    return Record{{"grid", region.grid},
                  {"index", region.index},
                  {"lower", region.lower},
                  {"upper", region.upper},
                  {"contribution", region.contribution},
                  {"p_adjusted", region.p_adjusted},
                  {"count", region.count},
                  {"expected", region.expected}};
  };
  return headline(result, {{"studentised", result.studentised},
                           {"step_down", result.step_down},
                           {"replicates", result.replicates},
                           {"seed", result.seed},
                           {"caveat", regions_caveat},
                           {"grids", result.grids},
                           {"regions", list_of(result.regions, row_of)}});
}

Record record_of(const ExcessMap& map) {
  const auto extreme = [](const Extreme& e) { return Record{{"at", e.at}, {"value", e.value}}; };
  return {{"axes", map.axes},
          {"highest", extreme(map.highest)},
          {"lowest", extreme(map.lowest)},
          {"noise", map.noise},
          {"centres", map.centres},
          {"values", Array{map.values, std::vector(map.axes.size(), map.centres[0].size())}}};
}

Record record_of(const ComponentsResult& result, const Axes& axes) {
  const auto row_of = [&](const Component& part) {
    return Record{{"name", name_of(part, axes)},   {"direction", direction_of(part, axes)},
                  {"eigenvalue", part.eigenvalue}, {"multiplicity", part.multiplicity},
                  {"score", part.score},           {"contribution", part.contribution}};
  };
  return headline(result, {{"components", list_of(result.components, row_of)},
                           {"remainder", result.remainder}});
}

Record record_of(const PowerResult& result, const std::string& process,
                 const PowerOptions& options) {
  const auto at_size = [](const Power& power) { return power_fields(power.test, power); };
  const auto at_target = [](const SampleSize& size) {
    return power_fields(size.test, size.reached);
  };
  const bool is_simulated = result.method == Method::monte_carlo;
  return {{"process", process},
          {"level", options.level},
          {"target", options.target},
          {"method", result.method},
          {"patterns", is_simulated ? options.patterns : 0},
          {"replicates", is_simulated ? options.replicates : 0},
          {"seed", result.seed},
          {"results", list_of(result.results, at_size)},
          {"sample_sizes", list_of(result.sample_sizes, at_target)},
          {"searched", list_of(result.searched, at_size)}};
}

Record record_of(const NullTable& table) {
  const auto quantile = [](const auto& row) { return Record{{"p", row.p}, {"value", row.value}}; };
  const auto tails = [](const NullTable::Tails& row) {
    return Record{{"at", row.at},
                  {"p_upper", row.p_upper},
                  {"p_lower", row.p_lower},
                  {"log10_p_upper", row.log10_p_upper},
                  {"log10_p_lower", row.log10_p_lower}};
  };
  return {{"method", table.method},
          {"replicates", table.replicates},
          {"seed", table.seed},
          {"mean", table.mean},
          {"variance", table.variance},
          {"quantiles", list_of(table.quantiles, quantile)},
          {"tails", list_of(table.tails, tails)}};
}

Record record_of(const std::vector<Eigenvalue>& spectrum) {
  return {{"eigenvalues", list_of(spectrum, [](const Eigenvalue& row) {
             return Record{{"value", row.value}, {"multiplicity", row.multiplicity}};
           })}};
}

Record context_of(const Provenance& source, const WindowSummary& window) {
  Record shape{{"lower", window.lower}, {"upper", window.upper}, {"estimated", window.estimated}};
  if (window.polygon) {
    const auto [parts, holes, vertices] = counts_of(*window.polygon);
    shape.emplace_back("polygon",
                       Record{{"parts", parts},
                              {"holes", holes},
                              {"vertices", vertices},
                              {"area", source.is_geographic ? Value() : window.polygon->area()}});
  }
  if (window.intensity) {
    shape.emplace_back("intensity", Record{{"cells", window.intensity->cells()}});
  }
  return {{"columns", source.columns},
          {"window", shape},
          {"geographic", source.is_geographic},
          {"dropped",
           Record{{"missing", source.dropped_missing}, {"outside", source.dropped_outside}}}};
}

PolygonCounts counts_of(const Polygon& polygon) {
  PolygonCounts counts{.parts = polygon.parts().size()};
  for (const auto& part : polygon.parts()) {
    counts.holes += part.holes.size();
    counts.vertices += part.boundary.size();
    for (const auto& hole : part.holes) {
      counts.vertices += hole.size();
    }
  }
  return counts;
}

}  // namespace cornerstat::frontend
