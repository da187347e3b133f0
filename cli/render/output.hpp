#pragma once

#include <optional>
#include <string>

namespace cornerstat::cli {

/// Throws `InputError` if the file could not be written, and keeps it from being read.
void check_output(const std::string& flag, const std::string& path);

/// Throws `InputError` if the name is not one for SVG, or is also the output's.
void check_plot(const std::string& path, const std::optional<std::string>& output);

/// Writes to the file, which is replaced whole or not at all, or else to standard output.
void write_output(std::string_view text, const std::optional<std::string>& path);

}  // namespace cornerstat::cli
