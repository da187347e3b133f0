#include "frontend/wording.hpp"
#include "read/number.hpp"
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
  add_intensity(app, arguments.input.intensity);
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

/// `run` is for the commands that can write a CSV.
void add_habitat(CLI::App& app, HabitatArguments& habitat, RunArguments* run) {
  auto* covariates =
      app.add_option("--covariates", habitat.covariates,
                     "Fit a density that follows these rasters, such as height and slope, and\n"
                     "test what is left. Any --intensity is then an offset")
          ->allow_extra_args(false)
          ->type_name("RASTER,...");
  app.add_option("--classes", habitat.classes,
                 "Those whose values stand for classes, such as soils, by name or by file")
      ->allow_extra_args(false)
      ->type_name("NAME,...")
      ->needs(covariates);
  add_number(app, "--covariate-scale", habitat.scales,
             "Their unit or pixel in the points' units, for all axes or each")
      ->type_name("X,...")
      ->needs(covariates);
  add_count(app, "--trend", habitat.trend, 2, max_fit_terms + 1,
            "Fit a smooth trend, of this many splines along each axis; 3 to 5 are usual");
  if (run != nullptr) {
    add_choice<bool>(app, "--table", run->wants_terms, {{"terms", true}},
                     "Write the fit's estimates as a CSV, in place of the test's result")
        ->needs(covariates);
  }
}

void add_by(CLI::App& app, InputArguments& input) {
  app.add_option("--by", input.read.group_column,
                 "Test each group of these columns, in one common window")
      ->type_name("COLUMN,...");
  app.add_option("--window-by", input.window_by,
                 "Test each label of the window's file in its own polygons.\nPoints go to those by "
                 "--by, or else by lying inside")
      ->type_name("ATTRIBUTE,...");
  app.add_flag("--own-bounds", input.own_bounds,
               "Test each group in the box around its own points, as for separate images");
}

template <class Options>
void add_jitter(CLI::App& app, Options& options) {
  app.add_flag("--jitter", options.jitter,
               "Undo rounding to a lattice, such as whole pixels, at random");
  add_number(app, "--step", options.step,
             "Jitter by this step, where converted units or a turn hide the lattice;\n"
             "one for all axes, or one for each")
      ->type_name("X,...");
  add_named<Rounding>(app, "--rounding", options.rounding,
                      "How the coordinates were rounded (default: inferred)");
}

template <class Options>
void add_scales(CLI::App& app, Options& options, const std::string& scales,
                const std::string& replicates) {
  add_number(
      app, "--scales", options.scales,
      "Lengths in the data's units, or in km for longitude and latitude\n(default: " + scales + ")")
      ->type_name("S,...");
  app.add_flag("--relative", options.metric.relative,
               "Measure each axis as a share of its side, for axes of unlike units");
  if constexpr (requires { options.seed; }) {
    add_count(app, "--replicates", options.replicates, 1, max_replicates, replicates);
    add_seed(app, options.seed);
  }
  if constexpr (requires { options.jitter; }) {
    add_jitter(app, options);
  }
}

/// Returns the two flags that name marks.
std::array<CLI::Option*, 2> add_marks(CLI::App& app, ReadOptions& read) {
  const auto take_labels = [&read](const std::string& column) {
    read.mark_columns = {column};
    read.marks_are_labels = true;
  };
  auto* labels = app.add_option_function<std::string>(
                        "--labels", take_labels, "Test each label of this column against the rest")
                     ->type_name("COLUMN");
  auto* values =
      app.add_option("--values", read.mark_columns, "Test each of these columns of numbers, or all")
          ->delimiter(',')
          ->allow_extra_args(false)
          ->type_name("A,B,...")
          ->excludes(labels);
  read.group_flag = "--within";
  app.add_option("--within", read.group_column,
                 "Shuffle marks only inside each group of these columns, and pool the evidence")
      ->type_name("COLUMN,...");
  return {labels, values};
}

void add_adjustment(CLI::App& app, InputArguments& input) {
  app.add_flag("--counts", input.counts, "The values are raw counts: allow for each point's total");
  app.add_option("--totals", input.totals,
                 "Those totals, such as depths or populations.\nIt implies --counts (default: the "
                 "sum of the values)")
      ->type_name("COLUMN");
  app.add_option("--adjust", input.adjust,
                 "Test what is left after allowing for these columns of numbers")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("A,B,...");
}

template <class Arguments>
std::array<CLI::Option*, 3> add_subjects(CLI::App& app, Arguments& arguments) {
  return {
      app.add_option("--subject", arguments.subject,
                     "The patients, animals or plots (default: the images)")
          ->type_name("COLUMN,..."),
      app.add_option("--between", arguments.between,
                     "Their groups. With none, it asks whether the effect holds across them")
          ->type_name("COLUMN,..."),
      app.add_option("--block", arguments.block,
                     "Permute groups only inside these, such as batches or patients")
          ->type_name("COLUMN,..."),
  };
}

/// `tables` are those that a CSV may be, with the usual one first.
template <class Arguments>
void add_study(CLI::App& app, Arguments& arguments, const std::vector<std::string>& tables) {
  add_input(app, arguments.input);
  add_intensity(app, arguments.input.intensity);
  add_marks(app, arguments.input.read)[0]->description("The column of types or species");
  app.get_option("--within")
      ->description("The images or regions. No pair across two of them counts");
  app.add_option(
         "--window-by", arguments.input.window_by,
         "Each label of the window's file is an image, with its own polygons.\nPoints go to "
         "those by --within, or else by lying inside")
      ->type_name("ATTRIBUTE,...");
  app.add_flag("--own-bounds", arguments.input.own_bounds,
               "The box around each image's points is its true window");
  add_named<Against>(app, "--against", arguments.options.against,
                     "Compare a neighbour with the other points, or with random places.\nauto "
                     "(default) takes the others, unless there are only two labels");
  add_scales(app, arguments.options, "doublings, from half the spacing to four times it",
             "Permutations of the subjects (default 9999, or more for many comparisons)");
  app.add_option("--pair", arguments.pair,
                 "The label and the neighbour whose curves are drawn (default: the first)")
      ->type_name("A,B");
  app.add_option("--table", arguments.table,
                 "The one that --format csv writes (default " + tables[0] + ")")
      ->check(CLI::IsMember(tables).description(""))
      ->type_name(frontend::joined(tables, "|"));
}

}  // namespace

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
