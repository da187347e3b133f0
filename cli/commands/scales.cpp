#include "commands/commands.hpp"
#include "commands/input.hpp"

// The commands with the fading kernel.
namespace cornerstat::cli {
namespace {

/// A report with its source and ruler, and the options with that ruler's metric.
template <class Report, class Arguments>
auto begun(const Input& input, const Arguments& arguments, ProgressBar& bar) {
  // Marks do not mind where the points are.
  Report report{.source = std::is_same_v<Report, MarksReport> ? input.source()
                                                              : input.source_with_duplicates()};
  auto options = arguments.options;
  report.ruler = frontend::ruler_for(input, options.metric.relative, {}, report.source);
  if (report.ruler.units.empty()) {
    report.ruler.units = arguments.run.units.value_or("");
  }
  options.metric = report.ruler.metric;
  options.execution = bar.execution(arguments.run.threads);
  return std::pair{report, options};
}

Output by_group(const Input& input, const ScalesArguments& arguments, ProgressBar& bar) {
  auto both = begun<ScalesGroupsReport>(input, arguments, bar);
  ScalesGroupsReport& report = both.first;
  report.has_own_windows = input.own_windows().has_value();
  report.column =
      report.has_own_windows ? *arguments.input.window_by : *arguments.input.read.group_column;
  report.names = input.group_names();
  const auto in_one_window = [&](PointsView points, const Window& window) {
    return scales_by(points, input.labels(), window, both.second);
  };
  report.result = report.has_own_windows ? input.analyse_each(scales_each, both.second)
                                         : input.analyse(in_one_window);
  return present(report, arguments.run, [&] { return plot_scale_groups(report); });
}

}  // namespace

Output run(const ScalesArguments& arguments) {
  const Input input(arguments.input);
  ProgressBar bar(arguments.run.quiet);
  if (arguments.input.read.group_column || input.own_windows()) {
    return by_group(input, arguments, bar);
  }
  auto both = begun<ScalesReport>(input, arguments, bar);
  ScalesReport& report = both.first;
  report.result = input.analyse(scales, both.second);
  return present(report, arguments.run, [&] {
    Figures figures = plot_pattern(input.scene(arguments.run.units));
    figures.push_back(plot_scales(report.result, report.ruler, "The statistic at each scale"));
    return figures;
  });
}

Output run(const SpotsArguments& arguments) {
  const Input input(arguments.input);
  if (arguments.run.format == Format::geojson && input.points().dim() != 2) {
    throw InputError(input.source().file +
                     ": outlines are for points with two coordinates. Use --format json, or choose "
                     "two with --columns.");
  }
  ProgressBar bar(arguments.run.quiet);
  auto both = begun<SpotsReport>(input, arguments, bar);
  SpotsReport& report = both.first;
  report.system = input.crs().definition;
  report.result = input.analyse(spots, both.second);
  return present(report, arguments.run,
                 [&] { return plot_spots(input.scene(arguments.run.units), report.result); });
}

Output run(const MarksArguments& arguments) {
  const ReadOptions& read = arguments.input.read;
  if (read.mark_columns.empty() && !arguments.input.second_file) {
    throw InputError(
        "there is nothing to test. Give --labels COLUMN, --values A,B or all, or a second file.");
  }
  const Input input(arguments.input);
  const MarkColumns& columns = input.marks();
  if (columns.marks.empty()) {
    throw InputError(input.source().file +
                     ": has no numbers besides the coordinates. Give a column to --labels.");
  }
  ProgressBar bar(arguments.run.quiet);
  auto both = begun<MarksReport>(input, arguments, bar);
  MarksReport& report = both.first;
  report.columns = columns.names;
  report.labels = columns.labels;
  report.within = read.group_column;
  both.second.within = {input.labels().begin(), input.labels().end()};
  both.second.window = input.window();

  const std::vector<Mark> labelled =
      columns.labels.empty() ? std::vector<Mark>() : input.marks_of(columns.marks[0]);
  const std::size_t count = labelled.empty() ? columns.marks.size() : labelled.size();
  const auto mark_at = [&](std::size_t m) {
    return labelled.empty() ? input.for_kept_points(columns.marks[m]) : labelled[m];
  };
  const auto block_from = [&](std::size_t first) {
    std::vector<Mark> block;
    for (std::size_t stored = 0; first + block.size() < count && stored < 4'000'000;) {
      stored += block.emplace_back(mark_at(first + block.size())).values.size();
    }
    return block;
  };
  report.result = input.analyse([&](PointsView points, const Window& /*window*/) {
    return marks(points, MarkSource{count, block_from}, both.second);
  });
  return present(report, arguments.run,
                 [&] { return plot_marks(input.scene(arguments.run.units), report, mark_at); });
}

}  // namespace cornerstat::cli
