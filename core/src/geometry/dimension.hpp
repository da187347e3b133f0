#pragma once

#include <cstddef>

namespace cornerstat::detail {

/// Returns `dim`, or throws `InputError` if it is not from 1 to `max_dim`.
std::size_t checked_dim(std::size_t dim);

}  // namespace cornerstat::detail
