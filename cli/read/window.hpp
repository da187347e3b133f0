#pragma once

#include <string>

#include "cornerstat/window.hpp"

namespace cornerstat::cli {

/// The value of `--window`, for points of dimension `dim`.
Window parse_window(const std::string& text, std::size_t dim);

}  // namespace cornerstat::cli
