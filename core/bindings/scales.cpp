#include "bindings/operations.hpp"
#include "frontend/output/map_points.hpp"
#include "frontend/output/records.hpp"

// Operations with the fading kernel.

namespace cornerstat::bindings {
namespace {

/// A sample, and the options that `scales` and `spots` share.
template <class Options>
struct Measured {
  Measured(const Value& arguments, const Execution& execution, Separation separation)
      : input(arguments, separation),
        source(input.source_with_duplicates()),
        ruler(input.ruler(source)),
        options{.metric = ruler.metric, .execution = execution} {
    read_scales(arguments, options);
    input.read_jitter(options);
  }

  template <class Result>
  [[nodiscard]] Value finish(const Result& result, Record more = {}) const {
    return input.finish(merged(record_of(result, source.columns, ruler), std::move(more)), source,
                        result.window, result.warnings);
  }

  Input input;
  Provenance source;
  Ruler ruler;
  Options options;
};

Value scales_of(const Value& arguments, const Execution& execution) {
  Measured<ScalesOptions> given(arguments, execution, Separation::by);
  read(arguments, "method", given.options.method);
  if (given.input.own_windows()) {
    const ScalesGroupsResult each = given.input.analyse_each(scales_each, given.options);
    return given.finish(each, given.input.windows_of(each));
  }
  const auto remote = remote_from(arguments, given.input.setting());
  if (arguments["labels"].is_null()) {
    return given.finish(given.input.analyse(detail::scales, given.options, remote.get()));
  }
  return given.finish(given.input.analyse([&](PointsView points, const Window& window) {
    return detail::scales_by(points, given.input.labels(), window, given.options, remote.get());
  }));
}

Value spots_of(const Value& arguments, const Execution& execution) {
  Measured<SpotsOptions> given(arguments, execution, Separation::none);
  read(arguments, "level", given.options.level);
  const SpotsResult result = given.input.analyse(spots, given.options);
  const auto outline_of = [](const Spot& spot) { return rings_in(spot.outline); };
  return given.finish(
      result, merged({{"outlines", list_of(result.spots, outline_of)}}, map_of(given.input)));
}

}  // namespace

Record map_of(const Input& input, const std::string& group_column, const Mark* mark) {
  const MapPoints shown = map_points(input, group_column, 20'000);
  const PointsView points = input.points();
  Matrix places(shown.points.size(), points.dim());
  for (std::size_t j = 0; j < places.values.size(); ++j) {
    const double x = points(shown.points[j / points.dim()], j % points.dim());
    places.values[j] =
        input.source().is_geographic && j % points.dim() == 1 ? EqualAreaMap::latitude_of(x) : x;
  }
  Record record{{"points", std::move(places)}};
  return mark == nullptr ? record
                         : merged(record, {{"top", values_at(*mark, points.size(), shown.points)},
                                           {"rows", input.given_rows(shown.points)},
                                           {"shown_group", shown.group}});
}

Operations scale_operations() { return {{"scales", scales_of}, {"spots", spots_of}}; }

}  // namespace cornerstat::bindings
