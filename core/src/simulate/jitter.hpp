#pragma once

#include <cstdint>
#include <vector>

#include "cornerstat/jitter.hpp"
#include "geometry/lattice.hpp"

namespace cornerstat::detail {

struct Jittered {
  Points points;
  std::vector<JitteredAxis> axes;
};

/// Moves each point to a random place among those in the window that round to it, with a density
/// that follows any intensity. Random points that were rounded by that rule become random again.
Jittered jitter(PointsView points, const Frame& frame, const std::vector<Lattice>& lattices,
                Rounding rounding, std::uint64_t seed, Work work);

}  // namespace cornerstat::detail
