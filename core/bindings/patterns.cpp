#include <fmt/format.h>
#include <fmt/ranges.h>

#include "bindings/operations.hpp"
#include "cornerstat/cornerstat.hpp"
#include "frontend/column_names.hpp"

// Operations on a user's points.
namespace cornerstat::bindings {
namespace {

Record headline(const StatisticResult& result, const Record& more) {
  Record record{{"n", result.n}, {"dim", result.dim}, {"statistic", result.statistic}};
  record.insert(record.end(), more.begin(), more.end());
  return record;
}

template <class Item, class ToRecord>
List list_of(const std::vector<Item>& items, ToRecord to_record) {
  List list(items.size());
  std::ranges::transform(items, list.begin(), to_record);
  return list;
}

Value statistic_of(const Value& arguments, const Execution& execution) {
  const Sample sample(arguments);
  const StatisticOptions options{read_or(arguments, "algorithm", Algorithm::automatic), execution};
  const CornersResult result =
      sample.restored(read_or(arguments, "corners", false)
                          ? corner_statistics(sample.points(), sample.window(), options)
                          : CornersResult{statistic(sample.points(), sample.window(), options)});
  Record corners;
  for (Corner corner = 0; corner < result.corners.size(); ++corner) {
    corners.emplace_back(corner_name(corner, result.dim), result.corners[corner]);
  }
  return sample.finish(headline(result, {{"corners", corners},
                                         {"even_corners", result.even_corners},
                                         {"odd_corners", result.odd_corners}}),
                       result.window);
}

TestOptions test_options(const Value& arguments, const Execution& execution) {
  TestOptions options{.execution = execution};
  read(arguments, "alternative", options.alternative);
  read(arguments, "method", options.method);
  read(arguments, "replicates", options.replicates);
  read(arguments, "seed", options.seed);
  read(arguments, "jitter", options.jitter);
  read(arguments, "rounding", options.rounding);
  read(arguments, "dependent", options.dependent);
  return options;
}

Value jitter_list(const std::vector<JitteredAxis>& axes, const Sample& sample) {
  return list_of(axes, [&](const JitteredAxis& moved) {
    return Record{{"column", sample.columns()[moved.axis]},
                  {"step", moved.step},
                  {"rounding", moved.rounding}};
  });
}

Record test_record(const TestResult& test) {
  const auto& rough = test.approximation;
  const auto& dependence = test.dependence;
  return headline(
      test, {{"p_value", test.p_value},
             {"log10_p_value", test.log10_p_value},
             {"p_upper", test.p_upper},
             {"p_lower", test.p_lower},
             {"log10_p_upper", test.log10_p_upper},
             {"log10_p_lower", test.log10_p_lower},
             {"alternative", test.alternative},
             {"method", test.method},
             {"replicates", test.counts.replicates},
             {"seed", test.seed},
             {"standard_error", test.method == Method::monte_carlo ? test.standard_error : Value()},
             {"p_is_bound", test.p_is_bound},
             {"p_approximate", rough ? rough->p_value : Value()},
             {"log10_p_approximate", rough ? rough->log10_p_value : Value()},
             {"inflation", dependence ? dependence->inflation : Value()},
             {"effective_n", dependence ? dependence->effective_n : Value()},
             {"bandwidth", dependence ? dependence->bandwidth : Value()},
             {"law", dependence ? law_record(dependence->null_law) : Value()}});
}

Value test(const Value& arguments, const Execution& execution) {
  Sample sample(arguments);
  const TestOptions options = test_options(arguments, execution);
  const TestResult result = sample.restored(detail::csr_test(
      sample.points(), sample.window(), options, remote_from(arguments, sample.setting()).get()));
  if (!options.dependent) {
    sample.check_duplicates();
  }
  Record record = test_record(result);
  record.emplace_back("jitter", jitter_list(result.jittered, sample));
  return sample.finish(record, result.window, result.warnings);
}

Value test_by(const Value& arguments, const Execution& execution) {
  Sample sample(arguments);
  const auto numbers = required<std::vector<double>>(arguments, "labels");
  const std::vector<std::size_t> labels(numbers.begin(), numbers.end());
  const GroupsResult result = sample.restored(detail::csr_test_by(
      sample.points(), labels, sample.window(), test_options(arguments, execution),
      remote_from(arguments, sample.setting()).get()));
  sample.check_duplicates(labels);
  const List groups = list_of(result.groups, [](const GroupResult& group) {
    return Record{{"group", group.group},
                  {"n", group.n},
                  {"test", group.test ? test_record(*group.test) : Value()},
                  {"p_holm", group.test ? group.p_holm : Value()},
                  {"p_bh", group.test ? group.p_bh : Value()}};
  });
  return sample.finish({{"n", result.n},
                        {"dim", result.dim},
                        {"seed", result.seed},
                        {"jitter", jitter_list(result.jittered, sample)},
                        {"groups", groups}},
                       result.window, result.warnings);
}

Record ripley_record(const RipleyResult& ripley) {
  return {{"correction", ripley.correction}, {"r", ripley.radii}, {"k", ripley.k}, {"l", ripley.l}};
}

Record clark_evans_record(const ClarkEvans& ratio) {
  return {{"uncorrected", ratio.uncorrected}, {"donnelly", ratio.donnelly}};
}

Value compared(const Value& arguments, const Execution& execution) {
  Sample sample(arguments);
  sample.require_distances();
  CompareOptions options;
  options.rivals = rivals_from(arguments);
  options.execution = execution;
  read(arguments, "replicates", options.replicates);
  read(arguments, "seed", options.seed);
  const CompareResult result = compare(sample.points(), sample.window(), options);
  sample.check_duplicates();
  Record ripley = ripley_record(result.ripley);
  ripley.insert(ripley.end(), {{"centre", result.envelope.centre},
                               {"lower", result.envelope.lower},
                               {"upper", result.envelope.upper}});
  const List tests = list_of(result.tests, [](const ComparedTest& one) {
    return Record{{"name", one.kind}, {"statistic", one.statistic}, {"p_value", one.p_value}};
  });
  return sample.finish({{"n", result.n},
                        {"dim", result.dim},
                        {"tests", tests},
                        {"p_combined", result.p_combined},
                        {"evidence", Record{{"uneven_density", result.evidence.uneven_density},
                                            {"clustering", result.evidence.clustering},
                                            {"regularity", result.evidence.regularity}}},
                        {"clark_evans", clark_evans_record(result.clark_evans)},
                        {"ripley", ripley},
                        {"quadrats", result.quadrats},
                        {"replicates", result.replicates},
                        {"seed", result.seed}},
                       result.window, result.warnings);
}

Value neighbours(const Value& arguments, const Execution& execution) {
  const Sample sample(arguments);
  sample.require_distances();
  return Record{{"values", nearest_neighbour_distances(sample.points(), execution)}};
}

Value clark_evans_of(const Value& arguments, const Execution& execution) {
  const Sample sample(arguments);
  sample.require_distances();
  return clark_evans_record(clark_evans(sample.points(), sample.window(), execution));
}

Value ripley_of(const Value& arguments, const Execution& execution) {
  const Sample sample(arguments);
  sample.require_distances();
  return ripley_record(
      ripley_k(sample.points(), sample.window(), rivals_from(arguments).ripley, execution));
}

Value regions_of(const Value& arguments, const Execution& execution) {
  Sample sample(arguments);
  RegionsOptions options{.execution = execution};
  for (const Grid& grid : read_or(arguments, "grids", std::vector<Grid>())) {
    options.grids.push_back(sample.grid_from(grid));
  }
  read(arguments, "studentise", options.studentise);
  read(arguments, "step_down", options.step_down);
  read(arguments, "replicates", options.replicates);
  read(arguments, "seed", options.seed);
  for (const Value& box : items_of(arguments["boxes"])) {
    options.boxes.push_back(sample.box_from(box));
  }
  const RegionsResult result = sample.restored(regions(sample.points(), sample.window(), options));
  sample.check_duplicates();
  const List listed = list_of(result.regions, [](const RegionResult& region) {
    return Record{{"grid", region.grid},
                  {"index", region.index},
                  {"lower", region.lower},
                  {"upper", region.upper},
                  {"contribution", region.contribution},
                  {"p_adjusted", region.p_adjusted},
                  {"count", region.count},
                  {"expected", region.expected}};
  });
  return sample.finish(headline(result, {{"grids", result.grids},
                                         {"regions", listed},
                                         {"studentised", result.studentised},
                                         {"step_down", result.step_down},
                                         {"replicates", result.replicates},
                                         {"seed", result.seed},
                                         {"caveat", regions_caveat}}),
                       result.window, result.warnings);
}

Value excess_of(const Value& arguments, const Execution& execution) {
  const Sample sample(arguments);
  ExcessMapOptions options{.execution = execution};
  read(arguments, "axes", options.axes);
  if (!options.axes.empty()) {
    sample.require_given_order();
  }
  read(arguments, "resolution", options.resolution);
  const ExcessMap map = sample.restored(excess_map(sample.points(), sample.window(), options));
  return sample.finish(
      {{"axes", map.axes},
       {"centres", map.centres},
       {"values", Array{map.values, std::vector(map.axes.size(), options.resolution)}},
       {"noise", map.noise},
       {"highest", map.highest.at},
       {"lowest", map.lowest.at}},
      map.window);
}

Value components_of(const Value& arguments, const Execution& execution) {
  const Sample sample(arguments);
  const auto result = sample.restored(components(sample.points(), sample.window(), execution));
  const List listed = list_of(result.components, [&](const Component& part) {
    return Record{{"name", name_of(part, sample.columns())},
                  {"direction", direction_of(part, sample.columns())},
                  {"eigenvalue", part.eigenvalue},
                  {"multiplicity", part.multiplicity},
                  {"score", part.score},
                  {"contribution", part.contribution}};
  });
  return sample.finish(headline(result, {{"components", listed}, {"remainder", result.remainder}}),
                       result.window);
}

}  // namespace

RivalOptions rivals_from(const Value& arguments) {
  RivalOptions rivals;
  read(arguments, "radii", rivals.ripley.radii);
  read(arguments, "correction", rivals.ripley.correction);
  read(arguments, "quadrats", rivals.quadrats);
  read(arguments, "clark_evans_about_one", rivals.clark_evans_about_one);
  return rivals;
}

Operations pattern_operations() {
  return {{"statistic", statistic_of},
          {"test", test},
          {"test_by", test_by},
          {"compare", compared},
          {"nearest_neighbour_distances", neighbours},
          {"clark_evans", clark_evans_of},
          {"ripley_k", ripley_of},
          {"regions", regions_of},
          {"excess_map", excess_of},
          {"components", components_of}};
}

}  // namespace cornerstat::bindings
