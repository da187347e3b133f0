#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "cornerstat/names.hpp"
#include "frontend/wording.hpp"

// Small pieces of wording that several outputs share.
namespace cornerstat::cli {

using frontend::counted;
using frontend::joined;
using frontend::with_commas;

/// Of a group. With no problem, it is too small.
std::string why_untested(const std::string& problem);

/// Writes control characters and bytes that are not UTF-8 as escapes, so that text from a file
/// cannot drive a terminal.
std::string printable(std::string_view text);

/// UTF-8 text, cut short if it would swamp a message.
std::string shortened(std::string_view text);

/// Breaks a paragraph at spaces into lines that fit a terminal, each ending in a newline.
std::string wrapped(std::string_view paragraph);

}  // namespace cornerstat::cli
