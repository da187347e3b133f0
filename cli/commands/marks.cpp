#include <fmt/format.h>

#include "commands/commands.hpp"
#include "commands/memory.hpp"
#include "commands/steps.hpp"
#include "words.hpp"

namespace cornerstat::cli {

ChosenMarks::ChosenMarks(const Input& input, std::optional<std::string> within)
    : input_(input), within_(std::move(within)) {
  const MarkColumns& columns = input.marks();
  if (input.is_two_samples()) {
    labelled_ = input.marks_of_samples();
  } else if (columns.marks.empty()) {
    throw InputError(input.source().file +
                     ": has no numbers besides the coordinates. Give a column to --labels.");
  } else if (!columns.labels.empty()) {
    labelled_ = input.marks_of(columns.marks[0]);
  }
  for (const Groups& by : input.further_groups()) {
    const Mark kept = input.for_kept_points(Mark{{by.labels.begin(), by.labels.end()}});
    by_.assign(kept.values.begin(), kept.values.end());
  }
}

Mark ChosenMarks::operator()(std::size_t mark) const {
  return labelled_.empty() ? input_.for_kept_points(input_.marks().marks[mark]) : labelled_[mark];
}

Window ChosenMarks::even_window() const {
  const Window& window = input_.window();
  if (!window.intensity()) {
    return window;
  }
  return window.polygon() ? Window(*window.polygon()) : Window(window.box().value());
}

Section<SpotsReport> ChosenMarks::locate(const Scene& scene, const MarksReport& report,
                                         std::size_t row, const SpotsOptions& options) const {
  const Adjustment given = input_.for_kept_points(input_.adjustment());
  if (!given.covariates.empty() || (given.counts && given.totals.empty())) {
    throw InputError(
        "spots of a mark can allow for --totals, but not for --counts alone or for --adjust.");
  }
  if (within_ && map_points(input_, *within_, 0).group) {
    throw InputError("the images lie over one another, and spots are on one map.");
  }
  const SpotMarks marks{labelled_.empty()
                            ? (*this)(row)
                            : input_.mark_of(input_.marks().marks[0], report.labels,
                                             report.labels[labelled_[row].label.value()]),
                        {input_.labels().begin(), input_.labels().end()},
                        given.totals};
  SpotsReport found{.source = report.source, .ruler = report.ruler, .mark = report.name_of(row)};
  found.result = input_.analyse([&](PointsView points, const Window& /*window*/) {
    return mark_spots(points, marks, even_window(), options);
  });
  return {found, plot_spots(scene, found.result, marks.mark.label ? &marks.mark : nullptr)};
}

MarksReport ChosenMarks::test(const Provenance& source, const frontend::Ruler& ruler,
                              MarksOptions options) const {
  options.metric = ruler.metric;
  options.within = {input_.labels().begin(), input_.labels().end()};
  options.by = by_;
  options.adjustment = input_.for_kept_points(input_.adjustment());
  options.window = even_window();

  const MarkColumns& columns = input_.marks();
  const std::size_t count = labelled_.empty() ? columns.marks.size() : labelled_.size();
  const auto block_from = [&](std::size_t first) {
    std::vector<Mark> block;
    for (std::size_t stored = 0; first + block.size() < count && stored < 4'000'000;) {
      stored += block.emplace_back((*this)(first + block.size())).values.size();
    }
    return block;
  };
  return {.source = source,
          .ruler = ruler,
          .columns = columns.names,
          .labels = columns.labels,
          .within = within_,
          .groups = by_.empty() ? std::vector<std::string>() : input_.further_groups()[0].names,
          .result = input_.analyse([&](PointsView points, const Window& /*window*/) {
            return marks(points, MarkSource{count, block_from}, options);
          })};
}

Figures ChosenMarks::plot(const Scene& scene, const MarksReport& report) const {
  const auto map_for = [&](const MarkResult& mark) {
    MarkMap map{map_points(input_, within_.value_or(""), 10'000, {mark.group, by_})};
    if (map.shown.group && !mark.group) {
      map.note = fmt::format("Only the largest {} is drawn: {}.", *within_,
                             shortened(input_.label_names()[*map.shown.group]));
    } else if (within_) {
      map.note = fmt::format("Every {} is drawn.", *within_);
    }
    return map;
  };
  return plot_marks(scene, report, map_for, [this](std::size_t mark) { return (*this)(mark); });
}

Output run(const MarksArguments& arguments) {
  const ReadOptions& read = arguments.input.read;
  if (read.mark_columns.empty() && !arguments.input.second_file) {
    throw InputError(
        "there is nothing to test. Give --labels COLUMN, --values A,B or all, or a second file.");
  }
  InputArguments reading = arguments.input;
  if (arguments.by) {  // The first run keeps points apart, and the second is tested apart.
    const std::size_t own = ReadOptions{.group_column = arguments.by}.group_pieces().size();
    reading.group_runs = {own + read.group_pieces().size(), own};
    reading.read.group_column =
        *arguments.by + (read.group_column ? "," + *read.group_column : "") + "," + *arguments.by;
    reading.read.group_flag = read.group_column ? "--by or --within" : "--by";
  }
  const Input input(reading, frontend::Separation::within);
  require_memory(input, Load::marks, arguments.run.threads, arguments.options.scales);
  const ChosenMarks chosen(input, read.group_column);
  ProgressBar bar(arguments.run.quiet);
  MarksOptions options = arguments.options;
  options.execution = bar.execution(arguments.run.threads);
  Provenance source = input.source();  // Marks do not mind points that repeat.
  const auto ruler =
      ruler_for(input, options.metric.relative, arguments.run.units.value_or(""), {}, source);
  const MarksReport report = chosen.test(source, ruler, options);
  return present(report, arguments.run,
                 [&] { return chosen.plot(input.scene(arguments.run.units), report); });
}

}  // namespace cornerstat::cli
