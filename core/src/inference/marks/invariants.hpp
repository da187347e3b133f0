#pragma once

#include "inference/marks/layout.hpp"

namespace cornerstat::detail {

/// Fills in the layout's last two members from the others.
void add_sums_and_constants(MarkLayout& layout, Work work);

}  // namespace cornerstat::detail
