#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/wording.hpp"

namespace cornerstat::frontend {

/// Points and the rows of an `argument`, such as their values, are paired by position. This throws
/// `InputError` if the rows' names say otherwise, and returns a warning if they may.
std::optional<std::string> doubt_of_row_names(const std::vector<std::string>& of_points,
                                              const std::vector<std::string>& of_argument,
                                              const std::string& argument, const Wording& say);

}  // namespace cornerstat::frontend
