#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cornerstat/box.hpp"
#include "read/window.hpp"

namespace cornerstat::cli {

/// The values of `--box`, and then the lines of the file, each written like "0:10,20:30".
/// `place` makes each a box, and its errors gain the line.
std::vector<Box> read_boxes(const std::vector<std::string>& texts,
                            const std::optional<std::string>& file,
                            const std::function<Box(const Ranges&)>& place);

}  // namespace cornerstat::cli
