#pragma once

#include "inference/shared/image.hpp"

namespace cornerstat::detail {

/// `neighbour_sums`, each with its `wider_variance`. A neighbour's points come in clumps, which
/// fall near a label or far from it as wholes, so the sum varies more than shuffles would make it.
std::vector<ImageSum> sums_allowing_for_clumps(const Image& image, Work work);

}  // namespace cornerstat::detail
