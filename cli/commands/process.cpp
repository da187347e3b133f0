#include "commands/process.hpp"

#include <fmt/format.h>

#include "frontend/named_process.hpp"
#include "read/crs.hpp"
#include "read/window.hpp"

namespace cornerstat::cli {
namespace {

Window planar_window(const std::string& flag, const std::string& text, std::size_t dim) {
  const WindowRequest request = parse_window(text, {});
  if (const auto* ranges = std::get_if<Ranges>(&request)) {
    return in_place(flag + " " + text, [&] { return Box(ranges->lower, ranges->upper); });
  }
  if (const auto* region = std::get_if<Region>(&request)) {
    if (resolved(region->crs, text).kind == Crs::Kind::geographic) {
      throw InputError(text +
                       ": is in longitude and latitude, and processes are planar. Reproject it "
                       "first, to its UTM zone for instance.");
    }
    return region->polygon;
  }
  if (std::holds_alternative<DataBounds>(request)) {
    throw InputError(flag +
                     " bounds: a simulation has no data to take bounds from. Give ranges, unit or "
                     "a polygon's file.");
  }
  return Box::unit(dim);
}

}  // namespace

Scenario scenario_of(const ProcessArguments& arguments) {
  const Window window = planar_window("--window", arguments.window, arguments.dim.value_or(2));
  const std::size_t dim = window.box()->dim();
  if (arguments.dim.value_or(dim) != dim) {
    throw InputError(fmt::format("--dim is {}, and --window has dimension {}. Leave --dim out.",
                                 *arguments.dim, dim));
  }
  frontend::ProcessRequest request{.name = arguments.name, .parameters = arguments.parameters};
  if (arguments.restriction) {
    request.restriction = planar_window("--restrict", *arguments.restriction, dim);
  }
  return {frontend::named_process(request, "--"), window};
}

}  // namespace cornerstat::cli
