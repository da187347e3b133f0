#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "cornerstat/box.hpp"
#include "cornerstat/points.hpp"
#include "cornerstat/polygon.hpp"
#include "cornerstat/raster.hpp"

namespace cornerstat {

struct EqualAreaMap;

/// The region in which points were looked for, and the density that random points have in it.
class Window {
 public:
  Window(Box box) : box_(std::move(box)) {}
  Window(Polygon polygon) : box_(polygon.bounds()), polygon_(std::move(polygon)) {}

  /// An unknown box, estimated by the smallest one that holds the points. Tests allow for that.
  static Window data_bounds() { return {}; }

  /// The same region, with a density in proportion to the raster instead of an even one. Throws
  /// `InputError` for the data's bounds, or if the dimensions differ.
  [[nodiscard]] Window with_intensity(Raster intensity) const;

  [[nodiscard]] bool estimated() const noexcept { return !box_; }

  /// The box, or the polygon's bounds. Empty for `data_bounds()`.
  [[nodiscard]] const std::optional<Box>& box() const noexcept { return box_; }
  [[nodiscard]] const std::optional<Polygon>& polygon() const noexcept { return polygon_; }
  [[nodiscard]] const std::optional<Raster>& intensity() const noexcept { return intensity_; }

  /// Whether `equal_area_map` made it. Rounding is then looked for in degrees of latitude.
  [[nodiscard]] bool is_on_equal_area_map() const noexcept { return is_on_map_; }

  /// Whether that one of the points is inside, and where any intensity is positive. They must have
  /// the window's dimension.
  [[nodiscard]] bool contains(PointsView points, std::size_t point) const;

 private:
  friend EqualAreaMap equal_area_map(PointsView degrees, const Window& window);
  Window() = default;

  std::optional<Box> box_;
  std::optional<Polygon> polygon_;
  std::optional<Raster> intensity_;
  bool is_on_map_ = false;
};

/// The window as a result reports it.
struct WindowSummary {
  std::vector<double> lower{};
  std::vector<double> upper{};
  bool estimated = false;
  std::optional<Polygon> polygon{};
  std::optional<Raster> intensity{};
};

}  // namespace cornerstat
