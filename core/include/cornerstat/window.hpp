#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "cornerstat/box.hpp"
#include "cornerstat/points.hpp"
#include "cornerstat/polygon.hpp"

namespace cornerstat {

/// The region in which points were looked for.
class Window {
 public:
  Window(Box box) : box_(std::move(box)) {}
  Window(Polygon polygon) : box_(polygon.bounds()), polygon_(std::move(polygon)) {}

  /// An unknown box, estimated by the smallest one that holds the points. Tests allow for that.
  static Window data_bounds() { return {}; }

  [[nodiscard]] bool estimated() const noexcept { return !box_; }

  /// The box, or the polygon's bounds. Empty for `data_bounds()`.
  [[nodiscard]] const std::optional<Box>& box() const noexcept { return box_; }
  [[nodiscard]] const std::optional<Polygon>& polygon() const noexcept { return polygon_; }

  /// Whether that one of the points is inside. They must have the window's dimension.
  [[nodiscard]] bool contains(PointsView points, std::size_t point) const;

 private:
  Window() = default;

  std::optional<Box> box_;
  std::optional<Polygon> polygon_;
};

/// The window as a result reports it.
struct WindowSummary {
  std::vector<double> lower{};
  std::vector<double> upper{};
  bool estimated = false;
  std::optional<Polygon> polygon{};
};

}  // namespace cornerstat
