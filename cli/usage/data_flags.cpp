#include "usage/data_flags.hpp"

#include <charconv>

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

}  // namespace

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

}  // namespace cornerstat::cli
