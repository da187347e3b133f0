#pragma once

#include "read/window.hpp"
#include "usage/arguments.hpp"

namespace cornerstat::cli {

/// Settles whether the points are geographic or planar, and brings a polygon into their system.
/// Geographic points end up with longitude and latitude as their first axes, as do given ranges.
/// Returns the order that the columns were put in, or nothing if their names did not set one.
std::vector<std::size_t> settle_systems(const InputArguments& arguments, PointTable& table,
                                        WindowRequest& window);

}  // namespace cornerstat::cli
