#include "commands/commands.hpp"
#include "commands/steps.hpp"
#include "cornerstat/error.hpp"
#include "render/reports.hpp"

namespace cornerstat::cli {
namespace {

NullCurve reported_curve(const NullReport& report) {
  const NullTableOptions& options = report.options;
  if (!options.n) {
    return curve_of(NullDistribution(report.dim), "the limit law");
  }
  const Window window =
      options.window == WindowKind::known ? Window(Box::unit(report.dim)) : Window::data_bounds();
  return null_curve(*options.n, report.dim, window,
                    {.seed = report.result.seed.value_or(0), .count = report.result.replicates},
                    options.execution);
}

}  // namespace

NullCurve null_curve(std::size_t n, std::size_t dim, const Window& window, ReplicateRange range,
                     const Execution& execution) {
  if (range.count == 0) {
    return curve_of(NullDistribution::in_window(n, dim, window), "the limit law, corrected for n");
  }
  range.count = std::min<std::uint64_t>(range.count, 99'999);  // More would not change the picture.
  return curve_of(null_statistics(n, dim, window, range, execution));
}

Output run(const NullArguments& arguments) {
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
  report.result = null_table(arguments.dim, options);
  return present(report, arguments.run,
                 [&] { return Figures{plot_null(reported_curve(report), report)}; });
}

}  // namespace cornerstat::cli
