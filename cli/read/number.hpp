#pragma once

#include <optional>
#include <string_view>

namespace cornerstat::cli {

/// The nearest double, if all of the text is a decimal number, in any locale.
std::optional<double> parse_number(std::string_view text);

std::string_view trimmed(std::string_view text);

}  // namespace cornerstat::cli
