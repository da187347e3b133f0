#include "commands/systems.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "frontend/column_names.hpp"
#include "read/crs.hpp"

namespace cornerstat::cli {
namespace {

using namespace frontend;
using Kind = Crs::Kind;

bool fits_degrees(const Box& box) {
  return could_be_degrees(box.lower()[0], box.lower()[1]) &&
         could_be_degrees(box.upper()[0], box.upper()[1]);
}

/// Moves the columns that are named longitude and latitude to the front, if there are both, and
/// returns their new order.
std::vector<std::size_t> put_longitude_first(PointTable& table, WindowRequest& window) {
  auto order = longitude_first(table.columns).value_or(std::vector<std::size_t>());
  if (!order.empty()) {
    table.keep_axes(order);
  }
  if (auto* ranges = std::get_if<Ranges>(&window)) {
    ranges->reorder(order);
  }
  return order;
}

bool is_on_earth(const Crs& crs) { return crs.kind == Kind::geographic || !crs.definition.empty(); }

void bring_together(PointTable& table, Region& region, const std::string& file) {
  Crs crs = resolved(region.crs, file);
  if (crs.kind == Kind::presumed) {
    const bool could = fits_degrees(region.polygon.bounds());
    if (could && table.crs.kind == Kind::unstated) {
      table.warnings.push_back(file +
                               ": the window was taken to be in the points' own units. If both are "
                               "longitude and latitude, pass --crs lonlat.");
    }
    crs.kind = could && is_on_earth(table.crs) ? Kind::geographic : Kind::unstated;
  }
  if (table.crs.kind == Kind::unstated && is_on_earth(crs)) {
    table.crs = crs.kind != Kind::geographic || could_be_degrees(table.points()) ? crs : table.crs;
  } else if (is_on_earth(table.crs) && is_on_earth(crs)) {
    if (auto moved = reprojected(region.polygon, crs, table.crs, file)) {
      region.polygon = std::move(*moved);
      table.warnings.push_back(file +
                               ": the window was reprojected into the points' reference system.");
    }
  }
}

}  // namespace

std::vector<std::size_t> settle_systems(const InputArguments& arguments, PointTable& table,
                                        WindowRequest& window) {
  const std::string& file = table.places.file;
  Crs& crs = table.crs;
  crs = resolved(arguments.crs ? parse_crs(*arguments.crs) : crs, file);
  if (crs.kind == Kind::presumed) {
    crs.kind = could_be_degrees(table.points()) ? Kind::geographic : Kind::planar;
    if (crs.kind == Kind::planar) {
      table.warnings.push_back(
          file +
          ": names no reference system and does not hold degrees, so it was taken as planar.");
    }
  }
  auto order =
      crs.kind == Kind::planar ? std::vector<std::size_t>() : put_longitude_first(table, window);
  if (!order.empty()) {
    crs.kind = Kind::geographic;
  }
  if (auto* region = std::get_if<Region>(&window)) {
    table.warnings.insert(table.warnings.end(), region->warnings.begin(), region->warnings.end());
    bring_together(table, *region, arguments.window.value());
  }
  if (is_mercator(crs)) {
    table.warnings.push_back(fmt::format("{}: {}.", file, mercator_warning));
  }
  if (crs.kind != Kind::geographic) {
    return order;
  }
  if (table.columns.size() == 3 && table.columns_are_automatic) {
    table.warnings.push_back(fmt::format(
        "{}: the height {} was left out. --columns overrides that.", file, table.columns[2]));
    table.keep_axes({0, 1});
  }
  if (auto* ranges = std::get_if<Ranges>(&window)) {
    ranges->run_eastward();
  }
  return order;
}

}  // namespace cornerstat::cli
