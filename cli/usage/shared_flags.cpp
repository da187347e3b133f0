#include "usage/definitions.hpp"

namespace cornerstat::cli {

void add_input(CLI::App& app, InputArguments& input) {
  app.add_option("FILE", input.file, "The points, one per row; - reads standard input")
      ->required()
      ->type_name("")
      ->each([&](const std::string& /*file*/) {  // This runs once all the flags have been seen.
        input.jitters = app.get_option_no_throw("--jitter") != nullptr &&
                        app.count("--jitter") + app.count("--step") > 0;
        if (!input.jitters && app.get_option_no_throw("--rounding") != nullptr &&
            app.count("--rounding") > 0) {
          throw InputError("--rounding requires --jitter or --step. Give one, or leave it out.");
        }
      });
  app.add_option("--window", input.window,
                 "The study region: LOW:HIGH for each axis, as in 0:96,0:100;\n"
                 "unit; bounds, the smallest box around the points;\n"
                 "or the file of a polygon or a mask.\n"
                 "Default: the window that FILE states, or else bounds")
      ->type_name("WINDOW");
  app.add_option("--columns", input.read.columns, "The coordinates, by name or by number from 1")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("X,Y");
  const std::vector<CLI::Option*> reading{
      app.add_flag("--drop-missing", input.read.drop_missing,
                   "Leave out points that lack a coordinate, or a mark that is named"),
      app.add_flag("--drop-outside", input.drop_outside, "Leave out points outside the window"),
      app.add_flag("--centres", input.read.centres, "Take the centres of outlines for the points"),
      app.add_option("--layer", input.read.layer,
                     "The layer, sheet or class in FILE, or the file in an archive")
          ->type_name("NAME"),
      app.add_option("--window-layer", input.window_layer, "The same for the window's file")
          ->type_name("NAME"),
      add_number(app, "--window-scale", input.window_scale,
                 "The window's unit in the points' units, such as µm per pixel"),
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
      add_choice<bool>(app, "--comments", input.read.has_comments, {{"yes", true}, {"no", false}},
                       "Whether rows that start with #, % or // are comments"),
      add_count(app, "--skip-lines", input.read.skipped_lines, 0, 10'000,
                "Lines to pass over at the top"),
      app.add_option("--encoding", input.read.encoding, "The text's encoding, such as CP1250")
          ->type_name("NAME"),
  };
  for (CLI::Option* option : reading) {
    option->group("Reading the file (seldom needed)");
  }
}

void add_intensity(CLI::App& app, IntensityArguments& intensity) {
  auto* file =
      app.add_option("--intensity", intensity.file,
                     "Random points follow this density: a GeoTIFF, TIFF, PNG, ASCII grid\n"
                     "or .npy file. The default window is then around its positive cells")
          ->type_name("RASTER");
  add_number(app, "--intensity-scale", intensity.scales,
             "Its unit or pixel in the points' units, for all axes or each")
      ->type_name("X,...")
      ->needs(file);
}

void refuse_intensity(CLI::App& app) {
  const auto refuse = [name = app.get_name()](const std::string& /*file*/) {
    throw InputError(
        fmt::format("{} cannot allow for an intensity. Leave out --intensity, or use test, scales, "
                    "spots or regions.",
                    name));
  };
  app.add_option_function<std::string>("--intensity", refuse)->group("");
}

void add_rivals(CLI::App& app, RivalOptions& rivals) {
  add_named<EdgeCorrection>(
      app, "--correction", rivals.ripley.correction,
      "For K and L; auto (default) is translation in a box, none in a polygon");
  add_number(app, "--radii", rivals.ripley.radii,
             "For K and L (default: 100, up to a quarter of the shortest side)")
      ->type_name("R,...");
  add_count(app, "--quadrats", rivals.quadrats, 2, 100, "Cells per axis (default: 2 to 5, by n)");
  app.add_flag("--clark-evans-about-one", rivals.clark_evans_about_one,
               "Test |R - 1|, as the paper does, not both tails of R");
}

void add_seed(CLI::App& app, std::optional<std::uint64_t>& seed) {
  add_count(app, "--seed", seed, 0, max_seed, "Repeats a run exactly (default: drawn and printed)");
}

void add_renderings(CLI::App& app, RunArguments& run, bool has_outlines) {
  Choices<Format> formats{{"text", Format::text}, {"json", Format::json}, {"csv", Format::csv}};
  if (has_outlines) {
    formats.emplace_back("geojson", Format::geojson);
  }
  add_choice<Format>(app, "--format", run.format, formats, "The form of the output (default text)");
  app.add_option("--plot", run.plot, "Also draw the result, as SVG")->type_name("FILE");
}

void add_run(CLI::App& app, RunArguments& run) {
  app.add_option("--units", run.units, "The name of the coordinates' unit, for plots and scales")
      ->type_name("NAME");
  app.add_option("-o,--output", run.output, "Write to this file, not to standard output")
      ->type_name("FILE");
  add_count<unsigned>(app, "--threads", run.threads, 0, 1024,
                      "Threads to use (default 0: all). Results do not depend on it");
  app.add_flag("--quiet", run.quiet, "No progress bar, and no warnings on standard error");
}

}  // namespace cornerstat::cli
