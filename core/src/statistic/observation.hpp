#pragma once

#include "cornerstat/statistic.hpp"
#include "geometry/frame.hpp"
#include "statistic/evaluate.hpp"

namespace cornerstat::detail {

struct Observation {
  StatisticResult result;
  Centred value;
};

/// Computes the statistic of a user's points, or of any part of them, in one frame.
class Observer {
 public:
  /// The frame must outlive this.
  Observer(const Frame& frame, Work work);

  [[nodiscard]] Observation operator()(PointsView points, Algorithm algorithm, Work work) const;

  /// What is reported of n points with that value.
  [[nodiscard]] StatisticResult result_of(std::size_t n, Centred value, Algorithm algorithm) const;

  /// For points that are in the unit cube already.
  [[nodiscard]] Centred evaluate_unit(Columns unit, Algorithm algorithm, Work work) const;

  /// Present if the window is a polygon.
  [[nodiscard]] const std::optional<PolygonKernel>& polygon() const { return polygon_; }

 private:
  const Frame& frame_;
  std::optional<PolygonKernel> polygon_;
};

}  // namespace cornerstat::detail
