#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "frontend/ascii.hpp"

// What one cell of a table holds. No function here depends on the locale.
namespace cornerstat::cli {

using namespace frontend;

/// Writes the nearest double for each cell that is wholly a number with that `decimal_mark`,
/// as far as the first that is not, and returns their count. Many at once are quicker.
std::size_t parse_numbers(std::span<const std::string_view> cells, char decimal_mark,
                          double* values);

/// The same for one.
inline std::optional<double> parse_number(std::string_view text, char decimal_mark = '.') {
  double value = 0;
  return parse_numbers({&text, 1}, decimal_mark, &value) == 1 ? std::optional(value) : std::nullopt;
}

/// The same with thousands separators, a typeset minus, Fortran's exponent or a spreadsheet's
/// quoting.
std::optional<double> parse_formatted_number(std::string_view text, char decimal_mark);

/// Whether it is a number under either decimal mark.
bool is_number(std::string_view text);

/// Empty, or one of the usual spellings of a missing value.
bool is_missing(std::string_view text);

/// Digits with a sign for degrees, with a hemisphere, or in three parts: 52°54', 3.5 W, 52:54:10.
bool is_angle(std::string_view text);

/// Removes the prefix if the text has it.
inline bool take(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  text.remove_prefix(found ? prefix.size() : 0);
  return found;
}

/// Removes and returns the characters in front that belong.
inline std::string_view take_while(std::string_view& text, bool (*belongs)(char)) {
  const std::string_view run =
      text.substr(0, std::ranges::find_if_not(text, belongs) - text.begin());
  text.remove_prefix(run.size());
  return run;
}

/// Without blanks of any kind at either end.
std::string_view trimmed_slowly(std::string_view text);

/// The same, at once for the usual cell that ends in printable ASCII on both sides.
inline std::string_view trimmed(std::string_view text) {
  const auto is_plain = [](char c) { return static_cast<signed char>(c) > ' '; };
  return text.empty() || (is_plain(text.front()) && is_plain(text.back())) ? text
                                                                           : trimmed_slowly(text);
}

}  // namespace cornerstat::cli
