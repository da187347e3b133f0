#include "commands/commands.hpp"
#include "commands/memory.hpp"
#include "commands/steps.hpp"

// The commands that test the points with the fading kernel.
namespace cornerstat::cli {
namespace {

/// A report with its source and ruler, and the options with that ruler's metric.
template <class Report, class Arguments>
auto begun(const Input& input, const Arguments& arguments, ProgressBar& bar) {
  Report report{.source = input.source_with_duplicates()};
  auto options = input.ordered(arguments.options);
  report.ruler = ruler_for(input, options.metric.relative, arguments.run.units.value_or(""), {},
                           report.source);
  options.metric = report.ruler.metric;
  options.execution = bar.execution(arguments.run.threads);
  return std::pair{report, options};
}

Output by_group(const Input& input, const ScalesArguments& arguments, ProgressBar& bar) {
  auto both = begun<ScalesGroupsReport>(input, arguments, bar);
  ScalesGroupsReport& report = both.first;
  report.has_own_windows = input.own_windows().has_value();
  report.column = arguments.input.grouping_column();
  report.names = input.label_names();
  const auto in_one_window = [&](PointsView points, const Window& window) {
    return scales_by(points, input.labels(), window, both.second);
  };
  report.result = report.has_own_windows ? input.analyse_each(scales_each, both.second)
                                         : input.analyse(in_one_window);
  return present(report, arguments.run, [&] { return plot_scale_groups(report); });
}

/// Describes them in the report, which then need not warn of points that repeat.
SpotMarks spot_marks(const Input& input, const SpotsArguments& arguments, SpotsReport& report) {
  const MarkColumns& columns = input.marks();
  if (columns.marks.size() != 1) {
    throw InputError(input.source().file +
                     ": spots are found for one mark at a time. Give --values one column, or test "
                     "many with marks.");
  }
  std::erase_if(report.source.warnings,
                [](const auto& notice) { return notice.kind == "duplicate_points"; });
  SpotMarks marks{columns.labels.empty()
                      ? input.for_kept_points(columns.marks[0])
                      : input.mark_of(columns.marks[0], columns.labels, arguments.label),
                  {input.labels().begin(), input.labels().end()},
                  input.for_kept_points(input.adjustment()).totals};
  if (marks.mark.label) {
    report.label = columns.labels[*marks.mark.label];
  }
  report.mark = report.label ? *report.label + " against the rest" : columns.names[0];
  report.mark += arguments.input.totals ? ", out of " + *arguments.input.totals : "";
  report.mark += marks.within.empty() ? "" : ", within each " + arguments.input.grouping_column();
  return marks;
}

}  // namespace

Output run(const ScalesArguments& arguments) {
  const Input input(arguments.input, frontend::Separation::by);
  require_memory(input, load_of(input, arguments.options.method, 3), arguments.run.threads);
  ProgressBar bar(arguments.run.quiet);
  if (arguments.input.read.group_column || input.own_windows()) {
    return by_group(input, arguments, bar);
  }
  auto both = begun<ScalesReport>(input, arguments, bar);
  ScalesReport& report = both.first;
  report.result = input.analyse(scales, both.second);
  return present(report, arguments.run, [&] {
    Figures figures = plot_fitted(input.scene(arguments.run.units), report.result.fit);
    figures.push_back(plot_scales(report.result, report.ruler));
    return figures;
  });
}

Output run(const SpotsArguments& arguments) {
  const ReadOptions& read = arguments.input.read;
  if (read.group_column && read.mark_columns.empty()) {
    throw InputError("--within is for marks. Give --labels or --values too, or leave it out.");
  }
  const Input input(arguments.input);
  if (arguments.run.format == Format::geojson && input.points().dim() != 2) {
    throw InputError(input.source().file +
                     ": outlines are for points with two coordinates. Use --format json, or choose "
                     "two with --columns.");
  }
  ProgressBar bar(arguments.run.quiet);
  auto both = begun<SpotsReport>(input, arguments, bar);
  require_memory(input,
                 !arguments.options.at.empty() ? Load::simulation
                 : read.mark_columns.empty()   ? Load::spots
                                               : Load::mark_spots,
                 arguments.run.threads, both.second.scales, both.second.metric);
  SpotsReport& report = both.first;
  report.system = input.crs().definition;
  both.second.at = input.places_on_plane(both.second.at);
  SpotMarks marks;
  if (read.mark_columns.empty()) {
    report.result = input.analyse(spots, both.second);
  } else {
    marks = spot_marks(input, arguments, report);
    report.result = input.analyse([&](PointsView points, const Window& window) {
      return mark_spots(points, marks, window, both.second);
    });
  }
  return present(report, arguments.run, [&] {
    const Scene scene = input.scene(arguments.run.units);
    Figures figures = plot_spots(scene, report.result, marks.mark.label ? &marks.mark : nullptr);
    append(figures, report.result.fit ? plot_fitted(scene, report.result.fit) : Figures());
    return figures;
  });
}

}  // namespace cornerstat::cli
