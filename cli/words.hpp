#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "cornerstat/names.hpp"

// Small pieces of wording that several outputs share.
namespace cornerstat::cli {

/// "9,999"
std::string with_commas(std::uint64_t count);

/// "1 point", "3 points"
std::string counted(std::uint64_t count, std::string_view noun);

std::string too_small_to_test();

struct PolygonCounts {
  std::size_t parts = 0;
  std::size_t holes = 0;
  std::size_t vertices = 0;
};
PolygonCounts counts_of(const Polygon& polygon);

std::string joined(const std::vector<std::string>& items, std::string_view separator);

/// Writes control characters and bytes that are not UTF-8 as escapes, so that text from a file
/// cannot drive a terminal.
std::string printable(std::string_view text);

/// UTF-8 text, cut short if it would swamp a message.
std::string shortened(std::string_view text);

/// Breaks a paragraph at spaces into lines that fit a terminal, each ending in a newline.
std::string wrapped(std::string_view paragraph);

}  // namespace cornerstat::cli
