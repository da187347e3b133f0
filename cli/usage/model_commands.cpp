#include "cornerstat/spectrum.hpp"
#include "frontend/named_process.hpp"
#include "usage/definitions.hpp"

// The commands that need no data.
namespace cornerstat::cli {
namespace {

void add_process(CLI::App& app, ProcessArguments& scenario) {
  Choices<std::string> processes;
  for (const std::string_view name : frontend::process_names) {
    processes.emplace_back(name, name);
  }
  add_choice(app, "PROCESS", scenario.name, processes, "")->required();
  add_count(app, "--dim", scenario.dim, 1, max_dim,
            "The number of coordinates (default 2, or the window's)");
  app.add_option("--window", scenario.window,
                 "Ranges, a polygon's or mask's file, or unit (default)")
      ->type_name("WINDOW");
  const std::string group =
      "The process (default lengths are for a window of volume 1, and scale with it)";
  app.add_option("--restrict", scenario.restriction, "poisson: keep only the points in this region")
      ->type_name("WINDOW")
      ->group(group);
  for (const auto& [flag, help] : Choices<std::string>{
           {"--a", "beta: the first shape, for all axes or for each (0.5)"},
           {"--b", "beta: the second shape (the same as the first)"},
           {"--slope", "trend: the density's rise along each axis, over its mean (1)"},
           {"--parents", "matern, thomas: their mean number in the window (10)"},
           {"--offspring", "matern, thomas: per parent (10, or more if --points needs it)"},
           {"--radius", "matern, strauss (0.08); hardcore (0.045)"},
           {"--sigma", "thomas: a cluster's standard deviation (0.04)"},
           {"--gamma", "strauss: the penalty for a close pair, from 0 to 1 (0.1)"},
           {"--sweeps", "strauss: Metropolis sweeps (30)"},
           {"--rho", "ar1: the correlation of successive normal scores (0.5)"}}) {
    add_number(app, flag, scenario.parameters[flag.substr(2)], help)->group(group);
  }
}

}  // namespace

void define(CLI::App& app, NullArguments& arguments) {
  app.description("Critical values, tail probabilities and eigenvalues of the null law");
  app.footer(R"(Examples:
  cornerstat null --dim 2
  cornerstat null --dim 3 --points 50 --quantiles 0.95,0.99
  cornerstat null --dim 2 --at 0.5,7.43 --eigenvalues 6)");
  NullTableOptions& options = arguments.options;
  add_count(app, "--dim", arguments.dim, 1, max_dim, "The number of coordinates")->required();
  add_count(app, "--points", options.n, 1, max_seed,
            "The number of points (default: the limit law)");
  add_choice<WindowKind>(app, "--window", options.window,
                         {{"unit", WindowKind::known}, {"bounds", WindowKind::data_bounds}},
                         "unit: any known box (default); bounds: the data's own");
  add_number(app, "--quantiles", options.probabilities,
             "Lower-tail probabilities to give critical values for")
      ->type_name("P,...");
  add_number(app, "--at", options.values, "Values of the statistic to give both tails for")
      ->type_name("T,...");
  add_count(app, "--eigenvalues", arguments.eigenvalues, 1, max_eigenvalues,
            "How many distinct eigenvalues to list");
  add_calibration(app, options, "simulates where the law is not validated");
}

void define(CLI::App& app, SimulateArguments& arguments) {
  app.description("Write a simulated pattern as CSV");
  app.footer(R"(Examples:
  cornerstat simulate uniform --points 100 --dim 3 --seed 1
  cornerstat simulate thomas --window 0:96,0:100 --parents 8 --sigma 3
  cornerstat simulate strauss --points 50 | cornerstat compare - --window unit)");
  add_process(app, arguments.scenario);
  add_intensity(app, arguments.scenario.intensity);
  auto* points = add_count(app, "--points", arguments.options.n, 1, max_seed,
                           "Exactly this many (default: a random number)");
  add_number(app, "--mean-count", arguments.mean_count,
             "That random number's mean, before any inhibition (default 100)")
      ->excludes(points);
  add_seed(app, arguments.options.seed);
}

void define(CLI::App& app, PowerArguments& arguments) {
  app.description("How often the tests reject a process, and the n needed for a given power");
  app.footer(R"(Examples:
  cornerstat power trend --slope 0.5 --points 100,300 --target 0.8
  cornerstat power beta --a 1.1 --b 1 --target 0.9 --method asymptotic
  cornerstat power strauss --points 50 --tests cvm,ripley-l,combined)");
  PowerOptions& options = arguments.options;
  add_process(app, arguments.scenario);
  add_count(app, "--points", options.sizes, 1, max_seed, "The numbers of points to try")
      ->type_name("N,...");
  add_named<TestKind>(app, "--tests", options.tests,
                      "Any of these, with commas between (default cvm)");
  add_number(app, "--level", options.level, "The tests' significance level (default 0.05)");
  auto* target = add_number(app, "--target", options.target, "Find the n that gives this power");
  add_count(app, "--max-points", options.max_n, 2, max_seed,
            "Where that search gives up (default 5000; 10^9 if asymptotic)")
      ->needs(target);
  add_count(app, "--patterns", options.patterns, 1, max_replicates,
            "Patterns of the process at each n (default 1000)");
  add_rivals(app, options.rivals);
  add_named<Method>(
      app, "--method", options.method,
      "asymptotic is instant, for cvm against beta or trend in a box.\nauto (default) simulates");
  add_simulation(app, options);
}

}  // namespace cornerstat::cli
