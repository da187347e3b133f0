#include "read/number.hpp"
#include "usage/data_flags.hpp"

// The commands that read points.
namespace cornerstat::cli {

void define(CLI::App& app, TestArguments& arguments) {
  app.description("Whether the density is uneven across the region");
  app.footer(R"(Examples:
  cornerstat test trees.csv --window 0:96,0:100
  cornerstat test cells.csv --window unit --alternative two-sided
  cornerstat test nests.shp --window reserve.gpkg
  cornerstat test forest.csv --by species
  cornerstat test cases.csv --intensity population.tif
  cornerstat test forest.csv --by species --covariates height.tif --table terms
  cornerstat test spots.csv --window cell_boundaries.csv --window-by cell_id
  cornerstat test chain.csv --window unit --dependent
  cornerstat test plot.csv --columns east,north --seed 1 --format json)");
  add_input(app, arguments.input);
  add_intensity(app, arguments.input.intensity);
  add_habitat(app, arguments.input.habitat, &arguments.run);
  add_named<Alternative>(app, "--alternative", arguments.options.alternative,
                         "greater: uneven density (default); less: regularity");
  add_calibration(app, arguments.options,
                  "simulates where that is cheap or the law is not validated");
  add_by(app, arguments.input);
  app.add_flag(
      "--dependent", arguments.options.dependent,
      "The rows are in time order, as in a track or a chain:\nallow for their serial dependence");
  add_jitter(app, arguments.options);
}

void define(CLI::App& app, ScalesArguments& arguments) {
  app.description("Whether the points cluster or keep apart, and at what size");
  app.footer(R"(Examples:
  cornerstat scales trees.csv --window 0:96,0:100 --units dm --plot scales.svg
  cornerstat scales trees.csv --window 0:96,0:100 --scales 1,4,16
  cornerstat scales forest.csv --by species
  cornerstat scales trees.csv --covariates height.tif,soil.tif --classes soil
  cornerstat scales samples.csv --columns depth,day --relative)");
  add_input(app, arguments.input);
  add_intensity(app, arguments.input.intensity);
  add_habitat(app, arguments.input.habitat, &arguments.run);
  add_scales(app, arguments.options, "halvings, from half the window to far below the spacing",
             "Random patterns to simulate (default 9999, or 999 where they are slow)");
  add_named<Method>(app, "--method", arguments.options.method,
                    "Simulation, or a law from exact moments.\nauto (default) takes the law "
                    "wherever it is validated");
  add_by(app, arguments.input);
}

void define(CLI::App& app, SpotsArguments& arguments) {
  app.description("Where the hot and cold spots are, with adjusted p-values");
  app.footer(R"(Examples:
  cornerstat spots trees.csv --window 0:1000,0:500 --plot spots.svg
  cornerstat spots homes.csv --labels disease --at 354.5,413.6
  cornerstat spots villages.csv --values cases --totals population
  cornerstat spots nests.shp --window reserve.gpkg --format geojson -o spots.geojson)");
  add_input(app, arguments.input);
  add_intensity(app, arguments.input.intensity);
  add_habitat(app, arguments.input.habitat, &arguments.run);
  add_scales(app, arguments.options, "doublings, from half the spacing up",
             "Random patterns or shuffles (default 999, or 199 past 100,000 points)");
  add_number(app, "--level", arguments.options.level,
             "The chance that random points have any spot (default 0.05)");
  const auto [labels, values] = add_marks(app, arguments.input.read);
  labels->description("Find where one label of this column is common or rare, given the points");
  values->description("The same for a column of numbers")->type_name("COLUMN");
  app.get_option("--within")
      ->description("Strata, such as age groups, inside which the marks are shuffled");
  app.add_option("--label", arguments.label, "That label (default: the rarer of two)")
      ->type_name("NAME")
      ->needs(labels);
  app.add_option("--totals", arguments.input.totals,
                 "The values are counts of cases, among this many people at each place")
      ->type_name("COLUMN")
      ->needs(values);
  const auto take_places = [&at = arguments.options.at](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) {
      for (auto& place = at.emplace_back();
           const std::string& piece : ReadOptions{.group_column = text}.group_pieces()) {
        const auto number = parse_number(piece);
        if (!number) {
          throw InputError(fmt::format(
              "--at cannot be '{}'. Give a place's coordinates, as in 354.5,413.6.", text));
        }
        place.push_back(*number);
      }
    }
  };
  app.add_option_function<std::vector<std::string>>(
         "--at", take_places,
         "Test only this place, which was named beforehand; may be repeated.\n"
         "Longitude is first unless --columns says otherwise")
      ->allow_extra_args(false)
      ->type_name("X,Y");
}

void define(CLI::App& app, MarksArguments& arguments) {
  app.description("Whether labels or values are mixed at random, or two samples differ");
  app.footer(R"(Examples:
  cornerstat marks cases.csv --labels disease
  cornerstat marks cells.csv --values all --counts --within celltype --plot genes.svg
  cornerstat marks trees.csv --values diameter --alternative less
  cornerstat marks before.csv after.csv)");
  add_input(app, arguments.input);
  auto* second = app.add_option("FILE2", arguments.input.second_file,
                                "A second sample, to compare with the first")
                     ->type_name("");
  for (CLI::Option* column : add_marks(app, arguments.input.read)) {
    column->excludes(second);
  }
  add_adjustment(app, arguments.input);
  app.add_option("--by", arguments.by,
                 "Test each group of these columns on its own, at the same scales")
      ->type_name("COLUMN,...")
      ->excludes(second);
  add_named<Alternative>(app, "--alternative", arguments.options.alternative,
                         "greater: like marks lie together (default); less: they alternate");
  add_scales(app, arguments.options, "halvings, from the size of a group to half its spacing",
             "Shuffles of the marks (default 999 to 99999, by their cost)");
  add_named<Method>(app, "--method", arguments.options.method,
                    "Shuffles, or a law from their moments.\nauto (default) shuffles marks that "
                    "rest on few points");
}

void define(CLI::App& app, PairsArguments& arguments) {
  app.description("Which labels lie together, and which apart");
  app.footer(R"(Examples:
  cornerstat pairs forest.csv --labels species --plot pairs.svg
  cornerstat pairs cells.csv --labels celltype --within image
  cornerstat pairs nests.csv --labels species --against window --window reserve.gpkg)");
  add_study(app, arguments, {"pairs", "scales"});
  app.get_option("--labels")->required()->remove_excludes(app.get_option("--values"));
  app.remove_option(app.get_option("--values"));
  static std::optional<std::uint64_t> unused;  // For scripts that give every command a seed.
  add_count(app, "--seed", unused, 0, max_seed, "It changes nothing, as nothing is simulated");
}

void define(CLI::App& app, CohortArguments& arguments) {
  app.description("Whether patients, animals or plots differ between groups");
  app.footer(R"(Examples:
  cornerstat cohort cells.csv --labels celltype --within image --subject patient --between group
  cornerstat cohort cells.csv --values all --subject patient --between tissue --block patient
  cornerstat cohort trees.csv --within plot --between treatment --window 0:50,0:50
  cornerstat cohort cells.csv --labels celltype --subject patient --format csv --table effects)");
  add_study(app, arguments, {"comparisons", "effects", "means", "groups", "shares"});
  app.get_option("--values")
      ->description(
          "Compare each of these columns of numbers, or all.\nWith no --labels either, the points' "
          "own clustering is compared");
  add_adjustment(app, arguments.input);
  add_subjects(app, arguments);
}

void define(CLI::App& app, StatisticArguments& arguments) {
  app.description("Compute the statistic alone");
  app.footer(R"(Examples:
  cornerstat statistic trees.csv --window 0:96,0:100
  cornerstat statistic sample.csv --window unit --corners --format json)");
  add_input(app, arguments.input);
  add_intensity(app, arguments.input.intensity);
  add_named<Algorithm>(app, "--algorithm", arguments.options.algorithm,
                       "Both are exact; auto (default) picks the faster");
  app.add_flag("--corners", arguments.corners,
               "Also each corner's value, and the even- and odd-corner averages");
}

void define(CLI::App& app, CompareArguments& arguments) {
  app.description("The test beside the classical ones, and one combined p-value");
  app.footer(R"(Examples:
  cornerstat compare cells.csv --window unit
  cornerstat compare trees.csv --window 0:96,0:100 --correction isotropic --format json)");
  add_input(app, arguments.input);
  add_rivals(app, arguments.options.rivals);
  add_simulation(app, arguments.options);
}

void define(CLI::App& app, RegionsArguments& arguments) {
  app.description("Where its statistic comes from: regions, and an excess map");
  app.footer(R"(Examples:
  cornerstat regions trees.csv --window 0:96,0:100 --grid 3x3 --plot where.svg
  cornerstat regions trees.csv --window 0:96,0:100 --grid 2,4,8 --studentise
  cornerstat regions trees.csv --box 0:48,0:50 --box 48:96,50:100)");
  add_regions(app, arguments);
  add_simulation(app, arguments.options);
}

void define(CLI::App& app, ReportArguments& arguments) {
  app.description("The answers to your question, on one web page to share");
  app.footer(R"(Examples:
  cornerstat report trees.csv --window 0:96,0:100 --units dm -o trees.html
  cornerstat report cases.csv --intensity population.tif -o cases.html
  cornerstat report cells.csv --values all --counts --within celltype -o genes.html
  cornerstat report trees.csv --covariates height.tif,slope.tif -o habitat.html
  cornerstat report cells.csv --labels celltype --subject patient --between group -o study.html)");
  add_regions(app, arguments);
  add_habitat(app, arguments.input.habitat, nullptr);
  add_marks(app, arguments.input.read);
  add_adjustment(app, arguments.input);
  add_named<Alternative>(app, "--alternative", arguments.alternative,
                         "For the marks. greater: like ones lie together (default); less: they "
                         "alternate");
  add_scales(app, arguments, "those of scales, spots and marks",
             "Random patterns or shuffles (default by section, and fewer as n grows)");
  for (CLI::Option* flag : add_subjects(app, arguments)) {
    for (const char* other :
         {"--grid", "--box", "--boxes", "--studentise", "--step-down", "--covariates", "--trend",
          "--alternative", "--jitter", "--step", "--rounding"}) {
      flag->group("For a page on a cohort")->excludes(other);
    }
  }
}

}  // namespace cornerstat::cli
