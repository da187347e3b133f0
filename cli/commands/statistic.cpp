#include "commands/commands.hpp"
#include "commands/input.hpp"
#include "render/terminal.hpp"

namespace cornerstat::cli {

Output run(const StatisticArguments& arguments) {
  const Input input(arguments.input);
  ProgressBar bar(arguments.run.quiet);
  StatisticOptions options = arguments.options;
  options.execution = bar.execution(arguments.run.threads);

  StatisticReport report{.source = input.provenance(), .with_corners = arguments.corners};
  report.result = input.analyse([&](PointsView points, const Window& window) {
    return arguments.corners ? corner_statistics(points, window, options)
                             : CornersResult{statistic(points, window, options)};
  });
  return present(report, arguments.run,
                 [&] { return plot_pattern(input.scene(arguments.run.units)); });
}

}  // namespace cornerstat::cli
