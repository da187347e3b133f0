#include "commands/commands.hpp"
#include "commands/process.hpp"
#include "cornerstat/error.hpp"
#include "render/reports.hpp"

namespace cornerstat::cli {

Output run(const PowerArguments& arguments) {
  const auto [process, window] = scenario_of(arguments.scenario);
  PowerReport report{.process = arguments.scenario.name, .options = arguments.options};
  if (report.options.sizes.empty() && !report.options.target) {
    throw InputError(
        "there is nothing to compute. Give --points, as in --points 50,100, or --target 0.8.");
  }
  ProgressBar bar(arguments.run.quiet);
  report.options.execution = bar.execution(arguments.run.threads);
  report.result = power(process, window, report.options);
  return present(report, arguments.run, [&] { return Figures{plot_power(report)}; });
}

}  // namespace cornerstat::cli
