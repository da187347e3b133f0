#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/ascii.hpp"

// What one cell of a table holds. No function here depends on the locale.
namespace cornerstat::cli {

using namespace frontend;

/// The nearest double, if all of the text is a number with `mark` before its decimals.
std::optional<double> parse_number(std::string_view text, char mark = '.');

/// The same with thousands marks, a typeset minus, Fortran's exponent or a spreadsheet's quoting.
std::optional<double> parse_formatted_number(std::string_view text, char mark);

/// Whether it is a number under either decimal mark.
bool is_number(std::string_view text);

/// Empty, or one of the usual spellings of a missing value.
bool is_missing(std::string_view text);

/// The coordinates of "POINT (1 2)" and its forms with Z and M, leaving out the measure. None for
/// an empty point.
std::optional<std::vector<double>> parse_wkt_point(std::string_view text);

/// Whether it starts like any geometry in well-known text.
bool is_wkt(std::string_view text);

/// Splits off the "SRID=4326;" of PostGIS's form, and returns its number or nothing.
std::string_view take_srid(std::string_view& text);

/// Without blanks of any kind at either end.
std::string_view trimmed_slowly(std::string_view text);

/// The same, at once for the usual cell that ends in printable ASCII on both sides.
inline std::string_view trimmed(std::string_view text) {
  const auto is_plain = [](char c) { return static_cast<signed char>(c) > ' '; };
  return text.empty() || (is_plain(text.front()) && is_plain(text.back())) ? text
                                                                           : trimmed_slowly(text);
}

}  // namespace cornerstat::cli
