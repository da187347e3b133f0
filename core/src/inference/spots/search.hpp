#pragma once

#include "cornerstat/spots.hpp"
#include "inference/shared/lengths.hpp"

// What every search for spots starts and ends with.
namespace cornerstat::detail {

/// With all that the options alone settle. Throws `InputError` for any that cannot be used.
SpotsResult begun_spots(PointsView points, const SpotsOptions& options);

/// The options' own, rising, or else doublings from `finest` to at most `broadest`. Throws
/// `InputError` if their grids would be too large.
std::vector<double> spot_scales(const Lengths& lengths, double finest, double broadest,
                                const SpotsOptions& options);

void warn_of_few_replicates(SpotsResult& result);

}  // namespace cornerstat::detail
