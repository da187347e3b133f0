#pragma once

#include "inference/shared/image.hpp"

namespace cornerstat::detail {

/// An image's sums, by item and then scale. The items are every ordered pair of its labels, or else
/// its columns of values, or else the points alone. For each, observed over expected is 1 on
/// average if there is no pattern.
std::vector<ImageSum> effect_sums(const Image& image, Work work);

}  // namespace cornerstat::detail
