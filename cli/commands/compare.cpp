#include "commands/commands.hpp"
#include "commands/input.hpp"

namespace cornerstat::cli {

Output run(const CompareArguments& arguments) {
  const Input input(arguments.input);
  CompareReport report{.source = input.provenance(),
                       .about_one = arguments.options.rivals.clark_evans_about_one};
  if (report.source.is_geographic) {
    throw InputError(report.source.file +
                     ": compare needs true distances, which longitude and latitude do not give. "
                     "Reproject the points and the window to a local system, such as their UTM "
                     "zone; or use 'cornerstat test', which needs only areas.");
  }
  ProgressBar bar(arguments.run.quiet);
  CompareOptions options = arguments.options;
  options.execution = bar.execution(arguments.run.threads);
  report.result = input.analyse(
      [&](PointsView points, const Window& window) { return compare(points, window, options); });
  return present(report, arguments.run, [&] {
    const Scene scene = input.scene(arguments.run.units);
    Figures figures = plot_pattern(scene);
    figures.push_back(plot_envelope(scene, report.result));
    return figures;
  });
}

}  // namespace cornerstat::cli
