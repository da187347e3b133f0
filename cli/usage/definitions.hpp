#pragma once

#include "usage/arguments.hpp"
#include "usage/flags.hpp"

// Each command's flags and help, and the groups of flags that commands share.
namespace cornerstat::cli {

void define(CLI::App& app, TestArguments& arguments);
void define(CLI::App& app, ScalesArguments& arguments);
void define(CLI::App& app, SpotsArguments& arguments);
void define(CLI::App& app, MarksArguments& arguments);
void define(CLI::App& app, PairsArguments& arguments);
void define(CLI::App& app, CohortArguments& arguments);
void define(CLI::App& app, StatisticArguments& arguments);
void define(CLI::App& app, NullArguments& arguments);
void define(CLI::App& app, CompareArguments& arguments);
void define(CLI::App& app, RegionsArguments& arguments);
void define(CLI::App& app, ReportArguments& arguments);
void define(CLI::App& app, SimulateArguments& arguments);
void define(CLI::App& app, PowerArguments& arguments);

void add_input(CLI::App& app, InputArguments& input);
void add_intensity(CLI::App& app, IntensityArguments& intensity);
/// For the commands that could be taken to have it.
void refuse_intensity(CLI::App& app);
void add_rivals(CLI::App& app, RivalOptions& rivals);
void add_seed(CLI::App& app, std::optional<std::uint64_t>& seed);

/// `--format` and `--plot`, which `report` lacks.
void add_renderings(CLI::App& app, RunArguments& run, bool has_outlines);
void add_run(CLI::App& app, RunArguments& run);

template <class Options>
void add_simulation(CLI::App& app, Options& options) {
  add_count(app, "--replicates", options.replicates, 1, max_replicates,
            fmt::format("Random patterns to simulate (default {})", options.replicates));
  add_seed(app, options.seed);
}

template <class Options>
void add_calibration(CLI::App& app, Options& options, const std::string& automatic) {
  add_named<Method>(app, "--method", options.method,
                    "Simulation, or the limit law corrected for n.\nauto (default) " + automatic);
  add_simulation(app, options);
}

}  // namespace cornerstat::cli
