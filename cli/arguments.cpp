#include "arguments.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "cornerstat/error.hpp"
#include "cornerstat/spectrum.hpp"
#include "cornerstat/version.hpp"
#include "read/number.hpp"

namespace cornerstat::cli {
namespace {

template <class Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <class Value>
CLI::Option* add_choice(CLI::App& app, const std::string& flag, Value& value,
                        const Choices<Value>& choices, const std::string& help) {
  std::string listed;
  for (const auto& choice : choices) {
    listed += (listed.empty() ? "" : "|") + choice.first;
  }
  const auto assign = [&value, flag, choices, listed](const std::string& text) {
    const auto found = std::ranges::find(choices, text, &std::pair<std::string, Value>::first);
    if (found == choices.end()) {
      throw InputError(fmt::format("{} cannot be '{}'. Choose from {}.", flag, text, listed));
    }
    value = found->second;
  };
  return app.add_option_function<std::string>(flag, assign, help)->type_name(listed);
}

/// Decimal only: CLI11's own conversion reads 010 as eight and wraps negative numbers.
template <class Count>
CLI::Option* add_count(CLI::App& app, const std::string& flag, Count& count, std::uint64_t least,
                       std::uint64_t most, const std::string& help) {
  const auto assign = [&count, flag, least, most](const std::string& text) {
    std::uint64_t value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end || value < least || value > most) {
      throw InputError(fmt::format("{} cannot be '{}'. Give a whole number from {} to {}.", flag,
                                   text, least, most));
    }
    count = static_cast<Count>(value);
  };
  return app.add_option_function<std::string>(flag, assign, help)->type_name("N");
}

CLI::Option* add_numbers(CLI::App& app, const std::string& flag, std::vector<double>& numbers,
                         const std::string& help) {
  const auto assign = [&numbers, flag](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) {
      const auto number = parse_number(trimmed(text));
      if (!number || !std::isfinite(*number)) {
        throw InputError(
            fmt::format("{} cannot be '{}'. Give numbers with commas between.", flag, text));
      }
      numbers.push_back(*number);
    }
  };
  return app.add_option_function<std::vector<std::string>>(flag, assign, help)
      ->delimiter(',')
      ->allow_extra_args(false);
}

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
      add_choice(app, "--delimiter", input.read.delimiter,
                 {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"bar", '|'}},
                 "What separates the columns"),
      add_choice(app, "--decimal", input.read.decimal_mark, {{"point", '.'}, {"comma", ','}},
                 "The decimal mark"),
      add_choice(app, "--header", input.read.has_header, {{"yes", true}, {"no", false}},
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
  add_choice(app, "--format", run.format,
             {{"text", Format::text}, {"json", Format::json}, {"csv", Format::csv}},
             "The form of the output (default text)");
  app.add_option("-o,--output", run.output, "Write to this file, not to standard output")
      ->type_name("FILE");
  add_count(app, "--threads", run.threads, 0, 1024,
            "Threads to use (default 0: all). Results do not depend on it");
  app.add_flag("--quiet", run.quiet, "No progress bar, and no warnings on standard error");
}

template <class Options>
void add_calibration(CLI::App& app, Options& options, const std::string& automatic) {
  add_choice(app, "--method", options.method,
             {{"auto", Method::automatic},
              {"monte-carlo", Method::monte_carlo},
              {"asymptotic", Method::asymptotic}},
             "Simulation, or the limit law corrected for n.\nauto (default) " + automatic);
  add_count(app, "--replicates", options.replicates, 1, max_replicates,
            fmt::format("Random patterns, if simulating (default {})", default_replicates));
  add_count(app, "--seed", options.seed, 0, max_seed,
            "Repeats a run exactly (default: drawn and printed)");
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
  add_choice(app, "--alternative", arguments.options.alternative,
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
  add_choice(app, "--rounding", arguments.options.rounding,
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
  add_choice(app, "--algorithm", arguments.options.algorithm,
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
  add_choice(app, "--window", options.window,
             {{"unit", WindowKind::known}, {"bounds", WindowKind::data_bounds}},
             "unit: any known box (default); bounds: the data's own");
  add_numbers(app, "--quantiles", options.probabilities,
              "Lower-tail probabilities to give critical values for")
      ->type_name("P,...");
  add_numbers(app, "--at", options.values, "Values of the statistic to give both tails for")
      ->type_name("T,...");
  add_count(app, "--eigenvalues", arguments.eigenvalues, 1, max_eigenvalues,
            "How many distinct eigenvalues to list");
  add_calibration(app, options, "simulates where the law is not validated");
}

template <class Arguments>
void add_command(CLI::App& app, const std::string& name, Request& request) {
  const auto arguments = std::make_shared<Arguments>();
  CLI::App& command = *app.add_subcommand(name);
  define(command, *arguments);
  add_run(command, arguments->run);
  command.callback([arguments, &request] { request = *arguments; });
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
