#include <fmt/format.h>

#include "commands/commands.hpp"
#include "commands/memory.hpp"
#include "commands/steps.hpp"
#include "frontend/input/study.hpp"
#include "words.hpp"

// `pairs` and `cohort`.
namespace cornerstat::cli {
namespace {

/// Either label may have a comma in it.
std::array<std::size_t, 2> pair_named(const std::string& text,
                                      const std::vector<std::string>& labels) {
  for (std::size_t at = text.find(','); at != std::string::npos; at = text.find(',', at + 1)) {
    const std::size_t a = std::ranges::find(labels, text.substr(0, at)) - labels.begin();
    const std::size_t b = std::ranges::find(labels, text.substr(at + 1)) - labels.begin();
    if (std::max(a, b) < labels.size()) {
      return {a, b};
    }
  }
  throw InputError(fmt::format(
      "--pair cannot be '{}'. Give two labels of --labels with a comma between them{}.", text,
      labels.size() > 1 ? fmt::format(", as in {},{}", labels[0], labels[1]) : ""));
}

void check_outputs(const StudyArguments& arguments) {
  if (arguments.table && arguments.run.format != Format::csv) {
    throw InputError("--table chooses what --format csv writes. Give that, or leave it out.");
  }
  if (arguments.pair && !arguments.run.plot) {
    throw InputError("--pair chooses what --plot draws. Give that, or leave it out.");
  }
}

template <class Result>
StudyReport<Result> begun_study(const Input& input, const StudyArguments& arguments,
                                bool relative) {
  StudyReport<Result> report{.source = input.source_with_duplicates(),
                             .images = arguments.input.grouping_column(),
                             .table = arguments.table};
  report.ruler = ruler_for(input, relative, arguments.run.units.value_or(""), {}, report.source);
  const MarkColumns& marks = input.marks();
  report.has_own_windows = arguments.input.window_by.has_value();
  report.names.labels = marks.labels;
  std::ranges::replace(report.names.labels, std::string(), std::string("(blank)"));
  (marks.labels.empty() ? report.names.columns : report.label_column) = marks.names;
  if (arguments.pair) {
    report.drawn = pair_named(*arguments.pair, report.names.labels);
  }
  return report;
}

std::vector<std::size_t> labels_in(const Input& input, const frontend::Study& study) {
  return study.codes(input.marks().labels.empty() ? std::vector<double>()
                                                  : input.marks().marks[0].values);
}

}  // namespace

PairsReport test_pairs(const Input& input, const PairsArguments& arguments,
                       const Execution& execution) {
  require_memory(input, Load::pairs, arguments.run.threads, arguments.options.scales);
  const frontend::Study study(input, {});
  PairsOptions options = arguments.options;
  options.execution = execution;
  auto report = begun_study<PairsResult>(input, arguments, options.metric.relative);
  if (report.drawn && (*report.drawn)[0] == (*report.drawn)[1]) {
    throw InputError("--pair needs two different labels. For a label with itself, use marks.");
  }
  report.result = study.analyse(options, report.ruler, [&](PointsView points, const auto& filled) {
    return pairs(points, labels_in(input, study), filled);
  });
  return report;
}

Output run(const PairsArguments& arguments) {
  check_outputs(arguments);
  const Input input(arguments.input, frontend::Separation::within);
  ProgressBar bar(arguments.run.quiet);
  const PairsReport report = test_pairs(input, arguments, bar.execution(arguments.run.threads));
  return present(report, arguments.run, [&] { return plot_pairs(report); });
}

CohortReport test_cohort(const CohortArguments& arguments) {
  CohortArguments given = arguments;
  std::optional<std::string>& within = given.input.read.group_column;
  if (!within && !given.input.window_by && !given.subject) {
    throw InputError(
        "a cohort needs its units. Give the column of images to --within, or that of patients, "
        "animals or plots to --subject.");
  }
  within = within || given.input.window_by ? within : given.subject;
  InputArguments reading = given.input;
  std::vector<std::string> columns;
  for (const auto& flag : {within, given.subject, given.between, given.block}) {
    reading.group_runs.push_back(ReadOptions{.group_column = flag}.group_pieces().size());
    columns.insert(columns.end(), flag ? 1 : 0, flag.value_or(""));
  }
  reading.read.group_column = columns.empty() ? std::nullopt : std::optional(joined(columns, ","));
  reading.read.group_flag = "--within, --subject, --between or --block";
  const Input input(reading, frontend::Separation::within);
  require_memory(input, Load::cohort, given.run.threads, given.options.scales);
  const frontend::Study study(input, {});
  const std::vector<Mark>& marks = input.marks().marks;
  if (marks.empty() && !reading.read.mark_columns.empty()) {
    throw InputError(input.source().file +
                     ": has no numbers besides the coordinates. Give a column to --labels.");
  }

  ProgressBar bar(given.run.quiet);
  CohortOptions& options = given.options;
  options.execution = bar.execution(given.run.threads);
  auto report = begun_study<CohortResult>(input, given, options.metric.relative);
  const std::vector<Groups>& further = input.further_groups();
  for (std::size_t k = 0; auto* codes : {&options.subject, &options.between, &options.block}) {
    *codes = study.codes({further[k].labels.begin(), further[k].labels.end()});
    ++k;
  }
  options.adjustment = study.adjustment(input.adjustment());
  options.subject_names = report.names.subjects =
      given.subject ? further[0].names : input.label_names();
  report.names.groups = further[1].names;
  report.blocks = given.block;
  const MarkSource values{
      marks.size(), [&](std::size_t first) { return std::vector{study.values(marks[first])}; }};
  report.result = study.analyse(options, report.ruler, [&](PointsView points, const auto& filled) {
    if (!report.names.labels.empty()) {
      return cohort(points, labels_in(input, study), filled);
    }
    return marks.empty() ? cohort(points, filled) : cohort(points, values, filled);
  });
  return report;
}

Output run(const CohortArguments& arguments) {
  check_outputs(arguments);
  const CohortReport report = test_cohort(arguments);
  return present(report, arguments.run, [&] { return plot_cohort(report); });
}

}  // namespace cornerstat::cli
