#pragma once

#include <vector>

#include "cornerstat/matrix.hpp"
#include "cornerstat/metric.hpp"
#include "geometry/frame.hpp"
#include "statistic/fading.hpp"

namespace cornerstat::detail {

/// Points that stay where they are while their values are shuffled within groups, as plain values
/// that can go to another process.
///
/// They are in order of group. Within one, each half of them, and of its halves in turn, is one
/// side of a cut across their longest extent. Consecutive points are then close.
struct Layout {
  Fading fading{};
  std::vector<std::size_t> starts{};  ///< Of the groups of two or more, and the end of the last.
  Matrix places{};                    ///< A row for each point, in the unit cube.

  [[nodiscard]] std::size_t groups() const { return starts.size() - 1; }
  [[nodiscard]] std::size_t size_of(std::size_t group) const {
    return starts[group + 1] - starts[group];
  }
  [[nodiscard]] Columns points_of(std::size_t group) const;
  /// Some consecutive groups, by themselves.
  [[nodiscard]] Layout part(std::size_t first, std::size_t end) const;
};

/// With no `scales` it chooses some from the points' distances. It also gives each point's position
/// in the layout. Those that are alone in their group come after its end.
Layout lay_out(PointsView points, const Frame& frame, const std::vector<std::size_t>& within,
               const Metric& metric, const std::vector<double>& scales,
               std::vector<std::size_t>& positions, Work work);

}  // namespace cornerstat::detail
