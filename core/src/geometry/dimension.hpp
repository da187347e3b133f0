#pragma once

#include <cstddef>

#include "cornerstat/box.hpp"

namespace cornerstat::detail {

/// Returns `dim`, or throws `InputError` if it is not from 1 to `max_dim`.
std::size_t checked_dim(std::size_t dim);

/// Each throws `InputError` unless the two agree.
void check_window_dim(const Box& window, std::size_t dim);
void check_label_count(std::size_t labels, std::size_t points);

}  // namespace cornerstat::detail
