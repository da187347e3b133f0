#pragma once

#include <string>
#include <string_view>

// How text looks, whatever the locale. All of it is UTF-8.
namespace cornerstat::frontend {

/// Equal for texts that look alike: spaces and hyphens of any kind, full-width letters, and
/// accents that are composed or separate.
std::u32string appearance_of(std::string_view text);

/// The columns that it takes in a terminal.
std::size_t display_width(std::string_view text);

}  // namespace cornerstat::frontend
