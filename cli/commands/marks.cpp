#include <fmt/format.h>

#include "commands/commands.hpp"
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
}

Mark ChosenMarks::operator()(std::size_t mark) const {
  return labelled_.empty() ? input_.for_kept_points(input_.marks().marks[mark]) : labelled_[mark];
}

MarksReport ChosenMarks::test(const Provenance& source, const frontend::Ruler& ruler,
                              MarksOptions options) const {
  options.metric = ruler.metric;
  options.within = {input_.labels().begin(), input_.labels().end()};
  options.window = input_.window();
  if (const Window& window = input_.window(); window.intensity()) {
    // The points stay where they are, so it has no bearing.
    options.window = window.polygon() ? Window(*window.polygon()) : Window(window.box().value());
  }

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
          .result = input_.analyse([&](PointsView points, const Window& /*window*/) {
            return marks(points, MarkSource{count, block_from}, options);
          })};
}

Figures ChosenMarks::plot(const Scene& scene, const MarksReport& report) const {
  const auto shown = map_points(input_, within_.value_or(""), 10'000);
  std::string note;
  if (shown.group) {
    note = fmt::format("Only the largest {} is drawn: {}.", *within_,
                       shortened(input_.label_names()[*shown.group]));
  } else if (within_) {
    note = fmt::format("Every {} is drawn.", *within_);
  }
  return plot_marks(scene, report, {shown, note},
                    [this](std::size_t mark) { return (*this)(mark); });
}

Output run(const MarksArguments& arguments) {
  const ReadOptions& read = arguments.input.read;
  if (read.mark_columns.empty() && !arguments.input.second_file) {
    throw InputError(
        "there is nothing to test. Give --labels COLUMN, --values A,B or all, or a second file.");
  }
  const Input input(arguments.input, frontend::Separation::within);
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
