#pragma once

#include <cstdint>
#include <vector>

#include "cornerstat/jitter.hpp"
#include "geometry/frame.hpp"

namespace cornerstat::detail {

struct Jittered {
  Points points;
  std::vector<JitteredAxis> axes;
};

/// Moves each point to a uniform place among those in the window that round to it, on every axis
/// with a step that is not 0. Uniform points that were rounded by that rule become uniform again.
Jittered jitter(PointsView points, const Frame& frame, const std::vector<double>& steps,
                Rounding rounding, std::uint64_t seed, Work work);

}  // namespace cornerstat::detail
