#include "bindings/operations.hpp"
#include "cornerstat/error.hpp"
#include "frontend/named_process.hpp"
#include "frontend/output/records.hpp"

// Operations on point processes.
namespace cornerstat::bindings {
namespace {

Window simulated_window(const Value& arguments) {
  GivenWindow window = window_from(arguments);
  if (arguments["window"].is_null() && !window.intensity) {
    window.request = UnitBox{};
  }
  return window.to_simulate_in(read_or(arguments, "dim", std::optional<std::size_t>()),
                               wording_from(arguments));
}

Process process_from(const Value& arguments, const Window& window) {
  frontend::ProcessRequest request{.name = required<std::string>(arguments, "process")};
  const auto* given = arguments["parameters"].as<Record>();
  for (const auto& [name, value] : given == nullptr ? Record() : *given) {
    if (name == "restrict") {
      request.restriction = window_from(Record{{"window", value}}).window(window.box()->dim());
    } else {
      convert(value, name, request.parameters[name]);
    }
  }
  return frontend::named_process(request, "");
}

Value simulated(const Value& arguments, const Execution& execution) {
  const Window window = simulated_window(arguments);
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

Value power_of(const Value& arguments, const Execution& execution) {
  const auto [process, window, options] = study_from(arguments, execution);
  Record shared = *arguments.as<Record>();
  std::erase_if(shared, [](const auto& entry) { return entry.first == "executor"; });
  const PowerResult result =
      detail::power(process, window, options, remote_from(arguments, shared).get());
  return merged(record_of(result, required<std::string>(arguments, "process"), options),
                warnings_record({}, result.warnings, arguments));
}

}  // namespace

PowerStudy study_from(const Value& arguments, const Execution& execution) {
  const Window window = simulated_window(arguments);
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
