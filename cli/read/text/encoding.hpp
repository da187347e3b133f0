#pragma once

#include <optional>
#include <string>

#include "read/source.hpp"

namespace cornerstat::cli {

/// Text as UTF-8 without a signature. Without `encoding`, UTF-16 and UTF-32 are recognised and
/// anything else passes unchanged: numbers and delimiters are the same in every code page. Throws
/// `InputError` if the source is in a binary format.
Source open_text(Source source, const std::optional<std::string>& encoding);

/// The text itself if it is UTF-8, and otherwise its reading as Windows-1252.
std::string as_utf8(std::string_view text);

}  // namespace cornerstat::cli
