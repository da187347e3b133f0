#include <fmt/format.h>

#include "bindings/operations.hpp"
#include "cornerstat/error.hpp"
#include "frontend/named_process.hpp"

// Operations on point processes.
namespace cornerstat::bindings {
namespace {

Window habitat_from(const Value& arguments) {
  const auto dim = read_or(arguments, "dim", std::optional<std::size_t>());
  const Value& given = arguments["window"];
  Window window = window_from(given.is_null() ? "unit" : given, dim.value_or(2));
  if (const auto& crs = arguments["crs"].as<std::string>();
      crs != nullptr && *crs == "window-lonlat") {
    throw InputError(
        "the window is in longitude and latitude, and processes are planar; reproject it first, to "
        "its UTM zone for instance");
  }
  if (window.box() && dim && *dim != window.box()->dim()) {
    throw InputError(fmt::format("dim is {}, and the window has dimension {}; leave dim out", *dim,
                                 window.box()->dim()));
  }
  return window;
}

Process process_from(const Value& arguments, const Window& window) {
  frontend::ProcessRequest request{.name = required<std::string>(arguments, "process")};
  const auto* given = arguments["parameters"].as<Record>();
  for (const auto& [name, value] : given == nullptr ? Record() : *given) {
    if (name == "restrict") {
      request.restriction = window_from(value, window.box() ? window.box()->dim() : 2);
    } else {
      convert(value, name, request.parameters[name]);
    }
  }
  return frontend::named_process(request, "");
}

Value simulated(const Value& arguments, const Execution& execution) {
  const Window window = habitat_from(arguments);
  const Process process = process_from(arguments, window);
  SimulateOptions options{.execution = execution};
  read(arguments, "n", options.n);
  read(arguments, "seed", options.seed);
  if (!arguments["mean_count"].is_null()) {
    if (options.n) {
      throw InputError("the count is either fixed or random; give n or mean_count, not both");
    }
    options.mean_count =
        frontend::checked_mean_count(process, required<double>(arguments, "mean_count"), "");
  }
  const Points points = simulate(process, window, options).points;
  Record record{{"columns", axis_names(points.dim())}};
  record.emplace_back("values", Array{points.coordinates(), {points.size(), points.dim()}});
  return record;
}

Value power_record(TestKind test, const std::optional<Power>& power) {
  return Record{{"test", test},
                {"n", power ? power->n : Value()},
                {"power", power ? power->power : Value()},
                {"standard_error", power ? power->standard_error : Value()}};
}

Value power_of(const Value& arguments, const Execution& execution) {
  const auto [process, window, options] = study_from(arguments, execution);
  Record shared = *arguments.as<Record>();
  std::erase_if(shared, [](const auto& entry) { return entry.first == "executor"; });
  const PowerResult result =
      detail::power(process, window, options, remote_from(arguments, shared).get());
  const auto listed = [](const std::vector<Power>& powers) {
    List list(powers.size());
    std::ranges::transform(powers, list.begin(),
                           [](const Power& p) { return power_record(p.test, p); });
    return list;
  };
  List sample_sizes;
  for (const auto& [test, reached] : result.sample_sizes) {
    sample_sizes.push_back(power_record(test, reached));
  }
  return Record{{"process", arguments["process"]},
                {"level", options.level},
                {"target", options.target},
                {"method", result.method},
                {"seed", result.seed},
                {"results", listed(result.results)},
                {"sample_sizes", sample_sizes},
                {"searched", listed(result.searched)},
                {"warnings", warning_list(result.warnings)}};
}

}  // namespace

PowerStudy study_from(const Value& arguments, const Execution& execution) {
  const Window window = habitat_from(arguments);
  PowerOptions options;
  options.rivals = rivals_from(arguments);
  options.execution = execution;
  read(arguments, "tests", options.tests);
  read(arguments, "n", options.sizes);
  read(arguments, "level", options.level);
  read(arguments, "method", options.method);
  read(arguments, "target", options.target);
  read(arguments, "max_n", options.max_n);
  read(arguments, "patterns", options.patterns);
  read(arguments, "replicates", options.replicates);
  read(arguments, "seed", options.seed);
  return {process_from(arguments, window), window, options};
}

Operations simulation_operations() { return {{"simulate", simulated}, {"power", power_of}}; }

}  // namespace cornerstat::bindings
