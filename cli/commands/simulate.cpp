#include <fmt/format.h>

#include "commands/commands.hpp"
#include "commands/process.hpp"
#include "frontend/named_process.hpp"
#include "read/limits.hpp"
#include "words.hpp"

namespace cornerstat::cli {

Output run(const SimulateArguments& arguments) {
  const auto [process, window] = scenario_of(arguments.scenario);
  SimulateOptions options = arguments.options;
  if (arguments.mean_count) {
    options.mean_count = frontend::checked_mean_count(process, *arguments.mean_count, "--");
  }
  require_memory_for(options.n ? static_cast<double>(*options.n) : options.mean_count,
                     window.box()->dim(), "simulate");
  const SimulatedPattern pattern = simulate(process, window, options);
  if (!options.seed && !arguments.run.quiet) {
    write_diagnostic("note",
                     fmt::format("the seed is {}; --seed repeats this pattern.", pattern.seed));
  }
  Output output{.result = render_pattern(pattern, arguments.run.format)};
  if (arguments.run.plot) {
    const Scene scene(pattern.points, window, axis_names(pattern.points.dim()), arguments.run.units,
                      false);
    output.plot = svg_file(plot_pattern(
        scene, fmt::format("{} of the process {}", counted(pattern.points.size(), "point"),
                           arguments.scenario.name)));
  }
  return output;
}

}  // namespace cornerstat::cli
