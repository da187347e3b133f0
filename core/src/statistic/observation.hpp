#pragma once

#include "cornerstat/statistic.hpp"
#include "geometry/frame.hpp"
#include "statistic/evaluate.hpp"

namespace cornerstat::detail {

struct Observation {
  StatisticResult result;
  Centred value;
};

/// The statistic of a user's points.
Observation observe(PointsView points, const Frame& frame, Algorithm algorithm, Work work);

}  // namespace cornerstat::detail
