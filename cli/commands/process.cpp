#include "commands/process.hpp"

#include "commands/input.hpp"
#include "frontend/named_process.hpp"

namespace cornerstat::cli {

Scenario scenario_of(const ProcessArguments& arguments) {
  auto given = arguments.window || !arguments.intensity.file
                   ? window_of("--window", arguments.window.value_or("unit"), {})
                   : frontend::GivenWindow();
  add_intensity_to(given, arguments.intensity, arguments.window);
  const Window window = given.to_simulate_in(arguments.dim, {});
  frontend::ProcessRequest request{.name = arguments.name, .parameters = arguments.parameters};
  if (arguments.restriction) {
    const auto region = window_of("--restrict", *arguments.restriction, {});
    request.restriction =
        region.to_simulate_in(region.dim() == 0 ? window.box()->dim() : region.dim(), {});
  }
  return {frontend::named_process(request, "--"), window};
}

}  // namespace cornerstat::cli
