#pragma once

#include <array>

#include "frontend/wording.hpp"
#include "usage/definitions.hpp"

// The groups of flags that several of the commands that read points have.
namespace cornerstat::cli {

void add_regions(CLI::App& app, RegionsArguments& arguments);
/// `run` is for the commands that can write a CSV.
void add_habitat(CLI::App& app, HabitatArguments& habitat, RunArguments* run);
void add_by(CLI::App& app, InputArguments& input);
/// Returns the two flags that name marks.
std::array<CLI::Option*, 2> add_marks(CLI::App& app, ReadOptions& read);
void add_adjustment(CLI::App& app, InputArguments& input);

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

}  // namespace cornerstat::cli
