#include "usage/definitions.hpp"

// The commands that read points.
namespace cornerstat::cli {
namespace {

Grid parse_grid(const std::string& text) {
  Grid grid;
  const char* end = text.data() + text.size();
  for (const char* next = text.data();;) {
    const auto [stop, error] = std::from_chars(next, end, grid.emplace_back());
    const std::string_view rest(stop, end);
    const std::size_t sign =
        rest.starts_with("×") ? 2 : (rest.starts_with('x') || rest.starts_with('X') ? 1 : 0);
    if (error != std::errc() || grid.back() == 0 || (sign == 0 && !rest.empty())) {
      throw InputError(
          fmt::format("--grid cannot be '{}'. Give the cells along each axis, as in 3x3, or one "
                      "number for all.",
                      text));
    }
    if (rest.empty()) {
      return grid;
    }
    next = stop + sign;
  }
}

void add_regions(CLI::App& app, RegionsArguments& arguments) {
  add_input(app, arguments.input);
  add_parsed(app, "--grid", arguments.options.grids, parse_grid,
             "Cells along each axis, as in 3x3, or one number for all;\nseveral scales as 2,4,8 "
             "(default: 4x4 in the plane)")
      ->type_name("GRID,...");
  app.add_option("--box", arguments.choice.boxes,
                 "A region of your own, as in 0:48,0:50; may be repeated")
      ->allow_extra_args(false)
      ->type_name("RANGES");
  app.add_option("--boxes", arguments.choice.boxes_file, "A file of such regions, one to a line")
      ->type_name("FILE");
  app.add_flag("--studentise,--studentize", arguments.options.studentise,
               "Compare each region in units of its own null spread");
  app.add_flag("--step-down", arguments.options.step_down, "Step-down max-T, not single-step");
}

}  // namespace

void define(CLI::App& app, TestArguments& arguments) {
  app.description("Test whether the points are spread at random");
  app.footer(R"(Examples:
  cornerstat test trees.csv --window 0:96,0:100
  cornerstat test cells.csv --window unit --alternative two-sided
  cornerstat test nests.shp --window reserve.gpkg
  cornerstat test forest.csv --by species
  cornerstat test chain.csv --window unit --dependent
  cornerstat test plot.csv --columns east,north --seed 1 --format json)");
  add_input(app, arguments.input);
  add_named<Alternative>(app, "--alternative", arguments.options.alternative,
                         "greater: uneven density (default); less: regularity");
  add_calibration(app, arguments.options,
                  "simulates where that is cheap or the law is not validated");
  app.add_option("--by", arguments.input.read.group_column,
                 "Test each group of this column, in one common window")
      ->type_name("COLUMN");
  app.add_flag(
      "--dependent", arguments.options.dependent,
      "The rows are in time order, as in a track or a chain:\nallow for their serial dependence");
  auto* jitter = app.add_flag("--jitter", arguments.options.jitter,
                              "Undo rounding to a lattice, such as whole pixels, at random");
  add_named<Rounding>(app, "--rounding", arguments.options.rounding,
                      "How the coordinates were rounded (default: inferred)")
      ->needs(jitter);
}

void define(CLI::App& app, StatisticArguments& arguments) {
  app.description("Compute the statistic alone");
  app.footer(R"(Examples:
  cornerstat statistic trees.csv --window 0:96,0:100
  cornerstat statistic sample.csv --window unit --corners --format json)");
  add_input(app, arguments.input);
  add_named<Algorithm>(app, "--algorithm", arguments.options.algorithm,
                       "Both are exact; auto (default) picks the faster");
  app.add_flag("--corners", arguments.corners,
               "Also each corner's value, and the even- and odd-corner averages");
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

void define(CLI::App& app, RegionsArguments& arguments) {
  app.description("Where the points depart: regions with adjusted p-values, and an excess map");
  app.footer(R"(Examples:
  cornerstat regions trees.csv --window 0:96,0:100 --grid 3x3 --plot where.svg
  cornerstat regions trees.csv --window 0:96,0:100 --grid 2,4,8 --studentise
  cornerstat regions trees.csv --box 0:48,0:50 --box 48:96,50:100)");
  add_regions(app, arguments);
  add_simulation(app, arguments.options);
}

void define(CLI::App& app, ReportArguments& arguments) {
  app.description("The verdict, plots, tests and regions on one web page");
  app.footer(R"(Examples:
  cornerstat report trees.csv --window 0:96,0:100 --units dm -o trees.html)");
  add_regions(app, arguments);
  add_count(app, "--replicates", arguments.replicates, 1, max_replicates,
            "Random patterns for each part (default: 9999 to 99, as n grows)");
  add_seed(app, arguments.options.seed);
}

}  // namespace cornerstat::cli
