#include "frontend/input/window.hpp"

#include <fmt/format.h>

namespace cornerstat::frontend {

void GivenWindow::scale(double factor) {
  const auto multiply = [factor](auto& values) {
    std::ranges::for_each(values, [factor](double& x) { x *= factor; });
  };
  if (auto* ranges = std::get_if<Ranges>(&request)) {
    multiply(ranges->lower);
    multiply(ranges->upper);
  } else if (auto* region = std::get_if<Region>(&request)) {
    std::vector<Polygon::Part> parts = region->polygon.parts();
    for (Polygon::Part& part : parts) {
      std::ranges::for_each(part.boundary, multiply);
      std::ranges::for_each(part.holes, [&](auto& hole) { std::ranges::for_each(hole, multiply); });
    }
    region->polygon = in_place(name, [&] { return Polygon::from_parts(parts); });
  }
  is_scaled = true;
}

std::size_t GivenWindow::dim() const {
  const auto* ranges = std::get_if<Ranges>(&request);
  return ranges != nullptr ? ranges->lower.size()
                           : (std::holds_alternative<Region>(request) ? 2 : 0);
}

Window GivenWindow::window(std::size_t unit_dim) const {
  if (const auto* ranges = std::get_if<Ranges>(&request)) {
    return in_place(name, [&] { return Box(ranges->lower, ranges->upper); });
  }
  if (const auto* region = std::get_if<Region>(&request)) {
    return region->polygon;
  }
  return std::holds_alternative<UnitBox>(request) ? Box::unit(unit_dim) : Window::data_bounds();
}

Window GivenWindow::to_simulate_in(std::optional<std::size_t> given_dim, const Wording& say) const {
  const auto* region = std::get_if<Region>(&request);
  if (region != nullptr && region->crs.kind == Crs::Kind::geographic) {
    throw InputError(at_place(name,
                              "the window is in longitude and latitude, and processes are planar. "
                              "Reproject it first, to its UTM zone for instance."));
  }
  if (std::holds_alternative<DataBounds>(request)) {
    throw InputError(at_place(
        name, "a simulation has no data to take bounds from. Give ranges, unit or a polygon."));
  }
  if (dim() != 0 && given_dim.value_or(dim()) != dim()) {
    throw InputError(fmt::format("{0} is {1}, and {2} has dimension {3}. Leave {0} out.",
                                 say.option("dim"), *given_dim, say.option("window"), dim()));
  }
  return window(given_dim.value_or(2));
}

}  // namespace cornerstat::frontend
