#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cornerstat/box.hpp"

namespace cornerstat::cli {

/// The values of `--box`, and then the lines of the file, each written like "0:10,20:30".
std::vector<Box> read_boxes(const std::vector<std::string>& texts,
                            const std::optional<std::string>& file);

}  // namespace cornerstat::cli
