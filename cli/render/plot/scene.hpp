#pragma once

#include <optional>

#include "cornerstat/window.hpp"
#include "render/plot/chart.hpp"

namespace cornerstat::cli {

/// Points and their window, on the plane where they were tested.
struct Scene {
  Scene(PointsView given, const Window& window, std::vector<std::string> names,
        const std::optional<std::string>& unit, bool on_the_globe);

  /// The axis's name with its unit.
  [[nodiscard]] Axis axis(std::size_t k) const;

  /// A coordinate in the user's units, on that plane.
  [[nodiscard]] double on_plane(std::size_t k, double value) const;

  PointsView points;
  std::vector<double> lower;
  std::vector<double> upper;
  bool is_estimated;
  std::optional<Polygon> polygon;
  std::vector<std::string> columns;
  std::string units;  ///< Empty if unknown.
  bool is_geographic;
};

using AxisPair = std::array<std::size_t, 2>;

/// The pairs among the first few of these axes.
std::vector<AxisPair> pairs_among(const std::vector<std::size_t>& axes, std::size_t most);

/// A chart of two axes of a scene, at their true aspect.
class MapChart : public Chart {
 public:
  MapChart(const std::string& title, const Scene& scene, AxisPair axes);

  /// Draws inside the window only.
  void draw_inside(const std::string& markup);
  void draw_window();
  void draw_points(double diameter, std::string_view colour);

  /// With a note if the map was too thin to draw to scale.
  [[nodiscard]] Figure finish_map();

 private:
  [[nodiscard]] std::string outline() const;

  const Scene& scene_;
  AxisPair axes_;
};

/// More points than this are drawn as a density.
inline constexpr std::size_t most_drawn_points = 5000;

}  // namespace cornerstat::cli
