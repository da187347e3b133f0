#pragma once

#include "cornerstat/points.hpp"
#include "cornerstat/window.hpp"
#include "geometry/columns.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// A window that has been checked against its points, and the map from it to the unit cube.
class Frame {
 public:
  /// Throws `InputError` unless there are points, and all are finite and inside the window.
  Frame(PointsView points, const Window& window, Work work);

  /// A known window, for points that are yet to be drawn in it.
  explicit Frame(const Window& window)
      : box_(window.box().value()), estimated_(false), polygon_(window.polygon()) {}

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] bool estimated() const { return estimated_; }
  [[nodiscard]] const std::optional<Polygon>& polygon() const { return polygon_; }
  [[nodiscard]] WindowSummary summary() const;

  /// For points in the window.
  [[nodiscard]] Columns to_unit_cube(PointsView points, Work work) const;

 private:
  Box box_;
  bool estimated_;
  std::optional<Polygon> polygon_;
};

}  // namespace cornerstat::detail
