#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/column_conventions.hpp"
#include "frontend/wording.hpp"

// What column names say about coordinates.
namespace cornerstat::frontend {

/// Columns whose names make them the axes of one coordinate system, in axis order.
struct NamedAxes {
  std::vector<std::size_t> columns;
  conventions::Meaning meaning = conventions::Meaning::point;
};

/// The most plainly named sets of axes. More than one means that the names cannot decide. They are
/// in doubt if they have words that say neither position nor a known measurement, as tree_x has.
std::vector<NamedAxes> find_named_axes(const std::vector<std::string>& names);

/// Those whose names have no axis as a word, but follow a known convention.
std::optional<NamedAxes> find_conventional_axes(const std::vector<std::string>& names);

/// Whether one of its words is in a list of `conventions`.
bool has_word(const std::string& name, std::string_view list);

/// ImageNumber, fov, Sample ID and the like.
bool names_an_image(const std::string& name);

/// cases, n_deaths, abundance and the like: a row then stands for that many points.
bool names_a_count(const std::string& name);
/// The warning of such a column, where each row is taken for one point.
std::string count_column_warning(const std::string& name, const Wording& say);

/// centroid-0, axis-0 and the like: the first axis of an array, which in a picture is y.
bool names_first_array_axis(const std::string& name);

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
