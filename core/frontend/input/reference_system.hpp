#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cornerstat/polygon.hpp"
#include "frontend/wording.hpp"

namespace cornerstat::frontend {

/// A coordinate reference system.
struct Crs {
  enum class Kind {
    unstated,
    named,       ///< Only the `definition` is known so far.
    planar,      ///< Stated to be plain numbers, or a projection if there is a `definition`.
    geographic,  ///< Degrees of longitude and latitude.
    presumed,    ///< Those by GeoJSON's default, which files from images do not follow.
  };
  Kind kind = Kind::unstated;
  std::string definition{};  ///< What the front end knows the system by. Empty for WGS 84.
  bool is_mercator = false;  ///< It inflates areas towards the poles, as web maps do.

  [[nodiscard]] bool is_on_earth() const { return kind == Kind::geographic || !definition.empty(); }
};

/// A missing coordinate could.
inline bool could_be_degrees(double x, double y) {
  return !(std::abs(x) > 360 || std::abs(y) > 90);
}

bool could_be_degrees(PointsView points);

/// Moves vertices between two systems, by the front end's own library of projections. It returns
/// false, and leaves them, if the two are the same.
using Transform = std::function<bool(Polygon::Ring& vertices, const Crs& from, const Crs& to)>;

/// The polygon's parts in another system, or nothing if the two are the same.
std::optional<std::vector<Polygon::Part>> reprojected(const Polygon& polygon, const Crs& from,
                                                      const Crs& to, const Transform& transform,
                                                      Interface interface);

/// The same for many polygons at once, whose systems are known to differ. Where one cannot be moved
/// its vertices are not finite.
void reproject_all(std::vector<std::vector<Polygon::Part>>& polygons, double longest_edge,
                   const Crs& from, const Crs& to, const Transform& transform);

/// Parts in degrees whose edges are great circles, as parts with short straight edges.
std::vector<Polygon::Part> along_great_circles(std::vector<Polygon::Part> parts);

}  // namespace cornerstat::frontend
