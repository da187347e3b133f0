#pragma once

#include <string>
#include <vector>

namespace cornerstat::cli {

/// The indices of the coordinates among `names`: those requested, or else those that the names
/// identify. Throws `InputError`, with `place` in front, rather than guess.
std::vector<std::size_t> choose_columns(const std::vector<std::string>& names,
                                        const std::vector<std::string>& requested,
                                        const std::string& place);

}  // namespace cornerstat::cli
