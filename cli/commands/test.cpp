#include "commands/commands.hpp"
#include "commands/memory.hpp"
#include "commands/steps.hpp"
#include "render/terminal.hpp"

namespace cornerstat::cli {

Figure plot_tested(const Input& input, const TestResult& result, const Execution& execution) {
  if (result.dependence) {
    return plot_test(curve_of(result.dependence->null_law, "the law estimated for this sequence"),
                     result);
  }
  const ReplicateRange range{.seed = result.seed.value_or(0), .count = result.counts.replicates};
  return plot_test(null_curve(result.n, result.dim, input.window(), range, execution), result);
}

Output run(const TestArguments& arguments) {
  const Input input(arguments.input, frontend::Separation::by);
  require_memory(input, load_of(input, arguments.options.method, 20), arguments.run.threads);
  ProgressBar bar(arguments.run.quiet);
  TestOptions options = input.ordered(arguments.options);
  options.execution = bar.execution(arguments.run.threads);

  if (const auto& own = input.own_windows()) {
    const GroupsReport report{.source = input.source_with_duplicates(),
                              .column = arguments.input.grouping_column(),
                              .has_own_windows = true,
                              .names = own->names,
                              .alternative = options.alternative,
                              .result = input.analyse_each(csr_test_each, options)};
    return present(report, arguments.run, [&] {
      Scene scene = input.scene(arguments.run.units);
      scene.points = own->points();
      return plot_groups(scene, report, own->labels, own->windows);
    });
  }
  if (arguments.input.read.group_column) {
    GroupsReport report{.source = input.source_with_duplicates(),
                        .column = *arguments.input.read.group_column,
                        .names = input.label_names(),
                        .alternative = options.alternative};
    report.result = input.analyse([&](PointsView points, const Window& window) {
      return csr_test_by(points, input.labels(), window, options);
    });
    if (arguments.run.format == Format::text && !options.dependent && options.habitat.empty() &&
        report.result.groups.size() > 1) {
      const TestOptions quick{.replicates = 199,
                              .seed = 0,
                              .jitter = options.jitter,
                              .rounding = options.rounding,
                              .execution = options.execution,
                              .step = options.step};
      report.is_uneven_as_a_whole = input.analyse(csr_test, quick).p_value <= 0.01;
    }
    return present(report, arguments.run, [&] {
      return plot_groups(input.scene(arguments.run.units), report, input.labels());
    });
  }
  // A sequence may well stay in place.
  TestReport report{.source = options.dependent ? input.source() : input.source_with_duplicates()};
  report.result = input.analyse(csr_test, options);
  return present(report, arguments.run, [&] {
    Figures figures = plot_fitted(input.scene(arguments.run.units), report.result.fit);
    if (!report.result.fit) {
      figures.push_back(plot_tested(input, report.result, bar.execution(arguments.run.threads)));
    }
    return figures;
  });
}

}  // namespace cornerstat::cli
