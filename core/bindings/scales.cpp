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
        options{.metric = ruler.metric, .execution = execution, .habitat = input.habitat()} {
    read_scales(arguments, options);
    input.read_jitter(options);
  }

  template <class Result>
  [[nodiscard]] Value finish(const Result& result, Record more = {}) const {
    if constexpr (requires { result.fit; }) {
      more = merged(std::move(more), input.fitted_map(result.fit));
    } else {
      more = input.windows_of(result);
    }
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
    return given.finish(given.input.analyse_each(scales_each, given.options));
  }
  const auto remote = remote_from(arguments, given.input.setting());
  if (arguments["labels"].is_null()) {
    return given.finish(given.input.analyse(detail::scales, given.options, remote.get()));
  }
  return given.finish(given.input.analyse([&](PointsView points, const Window& window) {
    return detail::scales_by(points, given.input.labels(), window, given.options, remote.get());
  }));
}

/// Labels and values are as for marks. `label` is the name of the one that is wanted.
std::optional<SpotMarks> spot_marks_from(const Value& arguments, const Input& input) {
  const bool has_labels = !arguments["codes"].is_null();
  for (const auto& [key, is_apt] : {std::pair{"label", has_labels},
                                    {"totals", !arguments["read"].is_null()},
                                    {"labels", has_labels || !arguments["read"].is_null()}}) {
    if (!arguments[key].is_null() && !is_apt) {
      throw InputError(
          "label needs labels, totals needs values, and within needs either; give those, or leave "
          "it out");
    }
  }
  if (!has_labels && arguments["read"].is_null()) {
    return std::nullopt;
  }
  if (read_or(arguments, "count", std::size_t{1}) != 1) {
    throw InputError("spots are found for one mark at a time; give values one column");
  }
  return SpotMarks{has_labels
                       ? input.mark_of({numbers_in(arguments)("codes")},
                                       required<std::vector<std::string>>(arguments, "code_names"),
                                       read_or(arguments, "label", std::optional<std::string>()))
                       : input.for_kept_points(block_from(arguments, 0).at(0)),
                   {input.labels().begin(), input.labels().end()},
                   input.for_kept_points(adjustment_from(arguments)).totals};
}

Value spots_of(const Value& arguments, const Execution& execution) {
  Measured<SpotsOptions> given(arguments, execution, Separation::none);
  read(arguments, "level", given.options.level);
  const Input& input = given.input;
  const Matrix at = read_or(arguments, "at", Matrix());
  for (std::size_t j = 0; j < at.rows; ++j) {
    given.options.at.emplace_back(&at.values[j * at.columns],
                                  &at.values[j * at.columns] + at.columns);
  }
  given.options.at = input.places_on_plane(given.options.at);
  const std::optional<SpotMarks> marks = spot_marks_from(arguments, input);
  if (marks) {
    std::erase_if(given.source.warnings,
                  [](const Notice& own) { return own.kind == "duplicate_points"; });
  }
  const SpotsResult result = input.analyse([&](PointsView points, const Window& window) {
    return marks ? mark_spots(points, *marks, window, given.options)
                 : spots(points, window, given.options);
  });
  const auto outline_of = [](const Spot& spot) { return rings_in(spot.outline); };
  std::optional<std::string> label;
  if (marks && marks->mark.label) {
    label = required<std::vector<std::string>>(arguments, "code_names").at(*marks->mark.label);
  }
  return given.finish(
      result, merged({{"outlines", list_of(result.spots, outline_of)}, {"label", label}},
                     map_of(input, "", marks && marks->mark.label ? &marks->mark : nullptr)));
}

}  // namespace

Record map_of(const Input& input, const std::string& group_column, const Mark* mark,
              OneGroup only) {
  const MapPoints shown = map_points(input, group_column, 20'000, only);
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
