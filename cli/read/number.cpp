#include "read/number.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace cornerstat::cli {
namespace {

/// No number or word that matters here is longer.
constexpr std::size_t max_length = 400;

bool take_thousands_separator(std::string_view& text, char decimal_mark) {
  // Spaces of three widths, and the Swiss apostrophes.
  for (const char* separator : {decimal_mark == '.' ? "," : ".", " ", "\u00a0", "\u202f", "\u2009",
                                "'", "\u2019", "\xa0"}) {
    if (take(text, separator)) {
      return true;
    }
  }
  return false;
}

double any_number(std::string_view text, char decimal_mark) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') {
    text.remove_prefix(1);
  }
  double value = 0;
  const char* end = text.data() + text.size();
  const fast_float::parse_options options(fast_float::chars_format::general, decimal_mark);
  const auto [stop, error] = fast_float::from_chars_advanced(text.data(), end, value, options);
  return error == std::errc() && stop == end ? value : NAN;
}

constexpr std::uint64_t each_byte = 0x0101010101010101;

/// Eight characters with the first in the lowest byte, and each digit replaced by its value.
std::uint64_t digits_at(const char* text) {
  static_assert(std::endian::native == std::endian::little);
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  return word ^ '0' * each_byte;
}

/// Its lowest bit is in the first byte that is over 9.
std::uint64_t non_digits(std::uint64_t word) {
  return ((word + (0x80 - 10) * each_byte) | word) & 0x80 * each_byte;
}

/// Joins neighbouring digits into pairs, those into fours, and those into the number.
std::int64_t value_of(std::uint64_t word) {
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return static_cast<std::int64_t>((word * 10000 + (word >> 32)) & 0xffffffff);
}

/// Most cells have up to seven digits before the point and eight after, and need no loop. Such
/// digits and their power of ten are both exact as doubles, so one division rounds correctly.
double number_or_nan(std::string_view text, char decimal_mark) {
  static constexpr std::array<std::int64_t, 9> powers{
      1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  if (const std::size_t size = text.size() - sign; size >= 8 && size <= 16) {
    const std::uint64_t front = digits_at(&text[sign]);
    const std::size_t leading = std::countr_zero(non_digits(front)) / 8;
    const std::size_t decimals = size - leading - 1;
    if (leading >= 1 && leading <= 7 && decimals >= 1 && decimals <= 8 &&
        text[sign + leading] == decimal_mark) {
      const std::uint64_t back = digits_at(&text[text.size() - 8]) & ~std::uint64_t{0}
                                                                         << 8 * (8 - decimals);
      if (non_digits(back) == 0) {
        const std::int64_t power = powers[decimals];
        const std::int64_t digits = value_of(front << 8 * (8 - leading)) * power + value_of(back);
        return static_cast<double>(digits) / static_cast<double>(sign == 0 ? power : -power);
      }
    }
  }
  return any_number(text, decimal_mark);
}

}  // namespace

[[gnu::flatten]] std::size_t parse_numbers(std::span<const std::string_view> cells,
                                           char decimal_mark, double* values) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    values[i] = number_or_nan(cells[i], decimal_mark);
    if (std::isnan(values[i])) {
      return i;
    }
  }
  return cells.size();
}

std::optional<double> parse_formatted_number(std::string_view text, char decimal_mark) {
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
         take_thousands_separator(text, decimal_mark)) {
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
  return parse_number(plain, decimal_mark);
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
