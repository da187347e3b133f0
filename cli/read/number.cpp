#include "read/number.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>

namespace cornerstat::cli {
namespace {

/// No number or word that matters here is longer.
constexpr std::size_t max_length = 400;

bool take_thousands_mark(std::string_view& text, char decimal_mark) {
  // Spaces of three widths, and the Swiss apostrophes.
  for (const char* mark : {decimal_mark == '.' ? "," : ".", " ", "\u00a0", "\u202f", "\u2009", "'",
                           "\u2019", "\xa0"}) {
    if (take(text, mark)) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::optional<double> parse_number(std::string_view text, char mark) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') {
    text.remove_prefix(1);
  }
  double value = 0;
  const char* end = text.data() + text.size();
  const fast_float::parse_options options(fast_float::chars_format::general, mark);
  const auto [stop, error] = fast_float::from_chars_advanced(text.data(), end, value, options);
  if (error != std::errc() || stop != end || std::isnan(value)) {
    return std::nullopt;
  }
  return value;
}

std::optional<double> parse_formatted_number(std::string_view text, char mark) {
  if (text.size() > max_length) {
    return std::nullopt;
  }
  // Spreadsheets keep a number as text by writing ="1.5" or '1.5.
  if (text.size() > 2 && text.ends_with('"') && take(text, "=\"")) {
    text.remove_suffix(1);
  }
  take(text, "'");
  std::string plain;
  if (take(text, "-") || take(text, "\u2212") || take(text, "\u2013")) {
    plain = "-";
  } else {
    take(text, "+");
  }
  const std::string_view leading = take_while(text, is_digit);
  plain += leading;
  while (!leading.empty() && leading.size() <= 3 && leading[0] != '0' &&
         take_thousands_mark(text, mark)) {
    const std::string_view group = take_while(text, is_digit);
    if (group.size() != 3) {
      return std::nullopt;
    }
    plain += group;
  }
  if (text.starts_with('-') || text.starts_with('+')) {
    return std::nullopt;
  }
  // Fortran always signs its D exponent, which tells it from a label such as 1D2.
  plain += text;
  for (std::size_t i = 0; i + 1 < plain.size(); ++i) {
    if ((plain[i] == 'D' || plain[i] == 'd') && (plain[i + 1] == '+' || plain[i + 1] == '-')) {
      plain[i] = 'e';
    }
  }
  return parse_number(plain, mark);
}

bool is_number(std::string_view text) {
  return parse_number(text) || parse_formatted_number(text, '.') ||
         parse_formatted_number(text, ',');
}

bool is_missing(std::string_view text) {
  return text.empty() ||
         (text.size() < 10 &&
          is_listed(lower_case(text),
                    " na n/a <na> n.a. nan -nan null none nil missing \\n . - -- ? \u2013 \u2014 "
                    "#n/a #na #nv #value! #div/0! #num! #ref! #null! #name? "));
}

bool is_angle(std::string_view text) {
  constexpr std::string_view hemispheres = "NSEW";
  if (text.size() < 3 || text.size() > 40 || std::ranges::count_if(text, is_letter) > 1) {
    return false;
  }
  const auto is_separator = [](char c) { return c == ':' || c == ' '; };
  if (std::ranges::count_if(text, is_separator) == 2 &&
      text.find_first_not_of("+-0123456789.,: ") == std::string_view::npos) {
    return is_digit(text.back()) && std::ranges::count(text, ',') <= 1;
  }
  const bool has_hemisphere = hemispheres.find(text.front()) != std::string_view::npos ||
                              hemispheres.find(text.back()) != std::string_view::npos;
  const auto has = [&](std::string_view any) {
    return text.find_first_of(any) != std::string_view::npos;
  };
  // The last byte of ° and of º, in UTF-8 and in Windows-1252.
  const bool has_degrees =
      has("\xb0\xba") && (has_hemisphere || std::ranges::none_of(text, is_letter));
  return std::ranges::count_if(text, is_digit) > 1 &&
         (has_degrees || (has_hemisphere && has(".:' ")));
}

std::string_view trimmed_slowly(std::string_view text) {
  const auto is_space = [](char c) { return c == ' '; };
  take_while(text, is_space);
  const auto may_be_blank = [](char c) { return static_cast<signed char>(c) <= ' '; };
  for (std::size_t size = 0; size != text.size() && !text.empty() &&
                             (may_be_blank(text.front()) || may_be_blank(text.back()));) {
    size = text.size();
    using namespace std::string_view_literals;
    for (const auto blank :
         {" "sv, "\t"sv, "\r"sv, "\n"sv, "\0"sv, "\x1a"sv, "\u00a0"sv, "\u200b"sv, "\ufeff"sv}) {
      take(text, blank);
      text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
    }
  }
  return text;
}

}  // namespace cornerstat::cli
