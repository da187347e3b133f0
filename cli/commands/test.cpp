#include "commands/commands.hpp"
#include "commands/input.hpp"
#include "render/terminal.hpp"

namespace cornerstat::cli {

std::string run(const TestArguments& arguments) {
  const Input input(arguments.input);
  ProgressBar bar(arguments.run.quiet);
  TestOptions options = arguments.options;
  options.execution = bar.execution(arguments.run.threads);

  if (arguments.input.read.group_column) {
    const Groups& groups = input.groups();
    GroupsReport report{.source = input.provenance(),
                        .column = groups.column,
                        .names = groups.names,
                        .alternative = options.alternative};
    report.result = input.analyse([&](PointsView points, const Window& window) {
      return csr_test_by(points, groups.labels, window, options);
    });
    return present(report, arguments.run.format, arguments.run.quiet);
  }
  TestReport report{.source = input.provenance()};
  report.result = input.analyse(
      [&](PointsView points, const Window& window) { return csr_test(points, window, options); });
  return present(report, arguments.run.format, arguments.run.quiet);
}

}  // namespace cornerstat::cli
