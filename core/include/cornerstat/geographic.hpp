#pragma once

#include "cornerstat/points.hpp"
#include "cornerstat/window.hpp"

namespace cornerstat {

/// Geographic data on Lambert's cylindrical equal-area map of the sphere: x is the longitude, and y
/// the sine of the latitude times 180/π. Points that are uniform on the globe are uniform on the
/// map, and a box of longitudes and latitudes stays a box. Distances on it are not true distances.
struct EqualAreaMap {
  Points points;
  Window window;

  /// The window in degrees. Its longitudes run past 180 if it crosses that meridian.
  WindowSummary degrees{};
};

/// Maps points (longitude, latitude, and any further axes unchanged) and their window, in degrees.
///
/// Longitudes are moved by whole turns into the window: 170 to 190 is a box across the 180°
/// meridian. A polygon's edges are straight in longitude and latitude, and it may be split at that
/// meridian. The data's bounds cross it if that saves a gap of over 90°.
///
/// Throws `PointError` for a point that is not on the globe.
EqualAreaMap equal_area_map(PointsView degrees, const Window& window);

}  // namespace cornerstat
