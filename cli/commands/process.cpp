#include "commands/process.hpp"

#include "commands/input.hpp"
#include "frontend/named_process.hpp"

namespace cornerstat::cli {

Scenario scenario_of(const ProcessArguments& arguments) {
  const Window window =
      window_of("--window", arguments.window, {}).to_simulate_in(arguments.dim, {});
  frontend::ProcessRequest request{.name = arguments.name, .parameters = arguments.parameters};
  if (arguments.restriction) {
    const auto region = window_of("--restrict", *arguments.restriction, {});
    request.restriction =
        region.to_simulate_in(region.dim() == 0 ? window.box()->dim() : region.dim(), {});
  }
  return {frontend::named_process(request, "--"), window};
}

}  // namespace cornerstat::cli
