#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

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
