#pragma once

#include <optional>
#include <string>
#include <vector>

// What column names say about coordinates.
namespace cornerstat::frontend {

/// Columns whose names make them the axes of one coordinate system, in axis order.
struct NamedAxes {
  std::vector<std::size_t> columns;

  /// The names also have words that say neither position nor a known measurement, as tree_x has.
  bool doubtful = false;
};

/// The most plainly named sets of axes. More than one means that the names cannot decide.
std::vector<NamedAxes> find_named_axes(const std::vector<std::string>& names);

/// 'x', 'y', 'z', `longitude`, `latitude`, or 0.
char axis_named(const std::string& name);
inline constexpr char longitude = 'o';
inline constexpr char latitude = 'a';

/// If the names include a longitude and a latitude, their order with those two in front.
std::optional<std::vector<std::size_t>> longitude_first(const std::vector<std::string>& names);

/// Empty, or id, index, row and the like.
bool names_an_index(const std::string& name);

/// x1, x2, ..., or V1, V2, ..., or 0, 1, ...
bool are_plainly_numbered(const std::vector<std::string>& names);

}  // namespace cornerstat::frontend
