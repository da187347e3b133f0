#include "words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "cornerstat/groups.hpp"

namespace cornerstat::cli {
namespace {

/// The length of the printable UTF-8 character that `text` starts with, or 0.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) {
    return lead >= 0x20 && lead != 0x7f ? 1 : 0;
  }
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) {
    return 0;
  }
  std::uint32_t code = lead & (0x7fU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(byte) & 0xc0U) != 0x80) {
      return 0;
    }
    code = (code << 6) | (static_cast<unsigned char>(byte) & 0x3fU);
  }
  const std::uint32_t least = length == 2 ? 0xa0 : 1U << (5 * length - 4);  // 80-9f are controls.
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  const bool reorders = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
  return code >= least && code <= 0x10ffff && !surrogate && !reorders ? length : 0;
}

}  // namespace

std::string why_untested(const std::string& problem) {
  return "not tested: " +
         (problem.empty() ? fmt::format("fewer than {} points", min_group_size) : problem);
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    safe += length > 0 ? std::string(text.substr(0, length))
                       : fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return safe;
}

std::string shortened(std::string_view text) {
  std::size_t length = 60;
  if (text.size() <= length) {
    return std::string(text);
  }
  while (length > 0 && (text[length] & 0xc0) == 0x80) {  // Not inside a character.
    --length;
  }
  return std::string(text.substr(0, length)) + "...";
}

std::string wrapped(std::string_view paragraph) {
  constexpr std::size_t width = 80;
  std::string lines;
  while (paragraph.size() > width) {
    const std::size_t space = paragraph.rfind(' ', width);
    if (space == std::string_view::npos) {
      break;
    }
    lines += fmt::format("{}\n", paragraph.substr(0, space));
    paragraph.remove_prefix(space + 1);
  }
  return fmt::format("{}{}\n", lines, paragraph);
}

}  // namespace cornerstat::cli
