#include "arguments.hpp"

#include "cornerstat/spectrum.hpp"
#include "cornerstat/version.hpp"
#include "flags.hpp"

namespace cornerstat::cli {
namespace {

void add_input(CLI::App& app, InputArguments& input) {
  app.add_option("FILE", input.file, "The points, one per row; - reads standard input")
      ->required()
      ->type_name("");
  app.add_option("--window", input.window,
                 "The study region: LOW:HIGH for each axis, as in 0:96,0:100;\n"
                 "unit; bounds, the smallest box around the points; or a polygon's\nfile. Default: "
                 "the window that FILE states, or else bounds")
      ->type_name("WINDOW");
  app.add_option("--columns", input.read.columns, "The coordinates, by name or by number from 1")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("X,Y");
  const std::vector<CLI::Option*> reading{
      app.add_flag("--drop-missing", input.read.drop_missing,
                   "Leave out points that lack a coordinate"),
      app.add_flag("--drop-outside", input.drop_outside, "Leave out points outside the window"),
      app.add_option("--layer", input.read.layer, "The layer or sheet of FILE")->type_name("NAME"),
      app.add_option("--window-layer", input.window_layer, "The layer of the window's file")
          ->type_name("NAME"),
      app.add_option("--crs", input.crs, "The points' system: planar, lonlat or EPSG:NUMBER")
          ->type_name("SYSTEM"),
      add_choice<char>(
          app, "--delimiter", input.read.delimiter,
          {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"bar", '|'}},
          "What separates the columns"),
      add_choice<char>(app, "--decimal", input.read.decimal_mark, {{"point", '.'}, {"comma", ','}},
                       "The decimal mark"),
      add_choice<bool>(app, "--header", input.read.has_header, {{"yes", true}, {"no", false}},
                       "Whether a row names the columns"),
      add_count(app, "--skip-lines", input.read.skipped_lines, 0, 10'000,
                "Lines to pass over at the top"),
      app.add_option("--encoding", input.read.encoding, "The text's encoding, such as CP1250")
          ->type_name("NAME"),
  };
  for (CLI::Option* option : reading) {
    option->group("Reading the file (seldom needed)");
  }
}

void add_run(CLI::App& app, RunArguments& run) {
  add_choice<Format>(app, "--format", run.format,
                     {{"text", Format::text}, {"json", Format::json}, {"csv", Format::csv}},
                     "The form of the output (default text)");
  app.add_option("-o,--output", run.output, "Write to this file, not to standard output")
      ->type_name("FILE");
  add_count<unsigned>(app, "--threads", run.threads, 0, 1024,
                      "Threads to use (default 0: all). Results do not depend on it");
  app.add_flag("--quiet", run.quiet, "No progress bar, and no warnings on standard error");
}

void add_seed(CLI::App& app, std::optional<std::uint64_t>& seed) {
  add_count(app, "--seed", seed, 0, max_seed, "Repeats a run exactly (default: drawn and printed)");
}

template <class Options>
void add_simulation(CLI::App& app, Options& options) {
  add_count(app, "--replicates", options.replicates, 1, max_replicates,
            fmt::format("Random patterns to simulate (default {})", options.replicates));
  add_seed(app, options.seed);
}

template <class Options>
void add_calibration(CLI::App& app, Options& options, const std::string& automatic) {
  add_choice<Method>(app, "--method", options.method,
                     {{"auto", Method::automatic},
                      {"monte-carlo", Method::monte_carlo},
                      {"asymptotic", Method::asymptotic}},
                     "Simulation, or the limit law corrected for n.\nauto (default) " + automatic);
  add_simulation(app, options);
}

void define(CLI::App& app, TestArguments& arguments) {
  app.description("Test whether the points are spread at random");
  app.footer(R"(Examples:
  cornerstat test trees.csv --window 0:96,0:100
  cornerstat test cells.csv --window unit --alternative two-sided
  cornerstat test nests.shp --window reserve.gpkg
  cornerstat test forest.csv --by species
  cornerstat test plot.csv --columns east,north --seed 1 --format json)");
  add_input(app, arguments.input);
  add_choice<Alternative>(app, "--alternative", arguments.options.alternative,
                          {{"greater", Alternative::greater},
                           {"less", Alternative::less},
                           {"two-sided", Alternative::two_sided}},
                          "greater: uneven density (default); less: regularity");
  add_calibration(app, arguments.options,
                  "simulates where that is cheap or the law is not validated");
  app.add_option("--by", arguments.input.read.group_column,
                 "Test each group of this column, in one common window")
      ->type_name("COLUMN");
  auto* jitter = app.add_flag("--jitter", arguments.options.jitter,
                              "Undo rounding to a lattice, such as whole pixels, at random");
  add_choice<Rounding>(app, "--rounding", arguments.options.rounding,
                       {{"auto", Rounding::automatic},
                        {"nearest", Rounding::nearest},
                        {"down", Rounding::down},
                        {"up", Rounding::up}},
                       "How the coordinates were rounded (default: inferred)")
      ->needs(jitter);
}

void define(CLI::App& app, StatisticArguments& arguments) {
  app.description("Compute the statistic alone");
  app.footer(R"(Examples:
  cornerstat statistic trees.csv --window 0:96,0:100
  cornerstat statistic sample.csv --window unit --corners --format json)");
  add_input(app, arguments.input);
  add_choice<Algorithm>(app, "--algorithm", arguments.options.algorithm,
                        {{"auto", Algorithm::automatic},
                         {"direct", Algorithm::direct},
                         {"recursive", Algorithm::recursive}},
                        "Both are exact; auto (default) picks the faster");
  app.add_flag("--corners", arguments.corners,
               "Also each corner's value, and the even- and odd-corner averages");
}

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

void add_rivals(CLI::App& app, RivalOptions& rivals) {
  add_choice<EdgeCorrection>(
      app, "--correction", rivals.ripley.correction,
      {{"auto", EdgeCorrection::automatic},
       {"none", EdgeCorrection::none},
       {"translation", EdgeCorrection::translation},
       {"isotropic", EdgeCorrection::isotropic}},
      "For K and L; auto (default) is translation in a box, none in a polygon");
  add_number(app, "--radii", rivals.ripley.radii,
             "For K and L (default: 100, up to a quarter of the shortest side)")
      ->type_name("R,...");
  add_count(app, "--quadrats", rivals.quadrats, 2, 100, "Cells per axis (default: 2 to 5, by n)");
  app.add_flag("--clark-evans-about-one", rivals.clark_evans_about_one,
               "Test |R - 1|, as the paper does, not both tails of R");
}

void define(CLI::App& app, CompareArguments& arguments) {
  app.description("This test beside the classical ones, and one combined p-value");
  app.footer(R"(Examples:
  cornerstat compare cells.csv --window unit
  cornerstat compare trees.csv --window 0:96,0:100 --correction isotropic --format json)");
  add_input(app, arguments.input);
  add_rivals(app, arguments.options.rivals);
  add_simulation(app, arguments.options);
}

void add_process(CLI::App& app, ProcessArguments& scenario) {
  add_choice<Process>(app, "PROCESS", scenario.process,
                      {{"uniform", process::Uniform{}},
                       {"poisson", process::Poisson{}},
                       {"beta", process::Beta{}},
                       {"trend", process::Trend{}},
                       {"matern", process::Matern{}},
                       {"thomas", process::Thomas{}},
                       {"hardcore", process::HardCore{}},
                       {"strauss", process::Strauss{}},
                       {"ar1", process::Ar1{}}},
                      "")
      ->required()
      ->each([&scenario](const std::string& name) { scenario.name = name; });
  add_count(app, "--dim", scenario.dim, 1, max_dim,
            "The number of coordinates (default 2, or the window's)");
  app.add_option("--window", scenario.window, "Ranges, a polygon's file, or unit (default)")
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
           {"--rho", "ar1: the correlation of successive normal scores (0.5)"}}) {
    add_number(app, flag, scenario.parameters[flag], help)->group(group);
  }
  add_count(app, "--sweeps", scenario.sweeps, 1, 1'000'000, "strauss: Metropolis sweeps (30)")
      ->group(group);
}

void define(CLI::App& app, SimulateArguments& arguments) {
  app.description("Write a simulated pattern as CSV");
  app.footer(R"(Examples:
  cornerstat simulate uniform --points 100 --dim 3 --seed 1
  cornerstat simulate thomas --window 0:96,0:100 --parents 8 --sigma 3
  cornerstat simulate strauss --points 50 | cornerstat compare - --window unit)");
  add_process(app, arguments.scenario);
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
  cornerstat power strauss --points 50 --tests cvm,ripley-l,combined)");
  PowerOptions& options = arguments.options;
  add_process(app, arguments.scenario);
  add_count(app, "--points", options.sizes, 1, 100'000'000, "The numbers of points to try")
      ->type_name("N,...");
  Choices<TestKind> tests;
  for (int k = 0; k <= static_cast<int>(TestKind::combined); ++k) {
    tests.emplace_back(name_of(static_cast<TestKind>(k)), static_cast<TestKind>(k));
  }
  add_choice(app, "--tests", options.tests, tests,
             "Any of these, with commas between (default cvm)");
  add_number(app, "--level", options.level, "The tests' significance level (default 0.05)");
  auto* target = add_number(app, "--target", options.target, "Find the n that gives this power");
  add_count(app, "--max-points", options.max_n, 2, 100'000'000,
            "Where that search gives up (default 5000)")
      ->needs(target);
  add_count(app, "--patterns", options.patterns, 1, max_replicates,
            "Patterns of the process at each n (default 1000)");
  add_rivals(app, options.rivals);
  add_simulation(app, options);
}

template <class Arguments>
void add_command(CLI::App& app, const std::string& name, Request& request) {
  const auto arguments = std::make_shared<Arguments>();
  CLI::App& command = *app.add_subcommand(name);
  define(command, *arguments);
  add_run(command, arguments->run);
  command.callback([arguments, &request] {
    if constexpr (requires { arguments->input; }) {
      arguments->input.read.threads = arguments->run.threads;
    }
    request = *arguments;
  });
}

}  // namespace

Request parse_arguments(int argc, const char* const* argv) {
  CLI::App app("Are these points spread at random? The origin-invariant Cramér–von Mises test.",
               "cornerstat");
  app.set_version_flag("--version",
                       fmt::format("cornerstat {} ({})", version(), instruction_set()));
  app.require_subcommand(0, 1);
  Request request;
  add_command<TestArguments>(app, "test", request);
  add_command<StatisticArguments>(app, "statistic", request);
  add_command<NullArguments>(app, "null", request);
  add_command<CompareArguments>(app, "compare", request);
  add_command<SimulateArguments>(app, "simulate", request);
  add_command<PowerArguments>(app, "power", request);
  app.footer(R"(Examples:
  cornerstat test trees.csv --window 0:96,0:100
  cornerstat test --help

Exit status: 0 for a result, whatever its p-value; 2 for bad usage or input;
1 for any other failure; 130 after Ctrl-C.)");
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return Message{app.help()};
  } catch (const CLI::CallForVersion& call) {
    return Message{std::string(call.what()) + "\n"};
  } catch (const CLI::ParseError& error) {
    const auto commands = app.get_subcommands();
    throw InputError(fmt::format("{}. See 'cornerstat {}--help'.", error.what(),
                                 commands.empty() ? "" : commands[0]->get_name() + " "));
  }
  if (app.get_subcommands().empty()) {
    throw InputError("no command was given. Try 'cornerstat test FILE', or 'cornerstat --help'.");
  }
  return request;
}

}  // namespace cornerstat::cli
