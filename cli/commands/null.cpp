#include "commands/commands.hpp"
#include "cornerstat/error.hpp"
#include "render/reports.hpp"

namespace cornerstat::cli {

std::string run(const NullArguments& arguments) {
  NullReport report{.dim = arguments.dim, .options = arguments.options};
  NullTableOptions& options = report.options;
  if (!options.n && options.method == Method::monte_carlo) {
    throw InputError("the limit law cannot be simulated. Give --points, or leave out --method.");
  }
  if (options.probabilities.empty() && options.values.empty() && arguments.eigenvalues == 0) {
    options.probabilities = {0.01, 0.05, 0.1, 0.5, 0.9, 0.95, 0.99, 0.999};
  }
  if (arguments.eigenvalues > 0) {
    report.eigenvalues = eigenvalues(arguments.dim, arguments.eigenvalues);
  }
  ProgressBar bar(arguments.run.quiet);
  options.execution = bar.execution(arguments.run.threads);
  report.table = null_table(arguments.dim, options);
  return present(report, arguments.run.format, arguments.run.quiet);
}

}  // namespace cornerstat::cli
