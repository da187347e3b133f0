#include "inference/spots/outlines.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/habitable.hpp"

namespace cornerstat::detail {

std::vector<double> in_user_units(std::vector<double> unit, const Box& window) {
  for (std::size_t k = 0; k < unit.size(); ++k) {
    unit[k] = std::lerp(window.lower()[k], window.upper()[k], unit[k]);
  }
  return unit;
}

void place_spot(const std::vector<double>& centre, const std::vector<Box>& cells, const Box& window,
                Spot& spot) {
  spot.lower = spot.upper = spot.centre = in_user_units(centre, window);
  std::vector<Polygon::Part> rectangles;
  for (const Box& cell : cells) {
    const auto [low, high] =
        std::pair{in_user_units(cell.lower(), window), in_user_units(cell.upper(), window)};
    for (std::size_t k = 0; k < centre.size(); ++k) {
      spot.lower[k] = std::min(spot.lower[k], low[k]);
      spot.upper[k] = std::max(spot.upper[k], high[k]);
    }
    if (centre.size() == 2) {
      rectangles.push_back(
          {{{low[0], low[1]}, {high[0], low[1]}, {high[0], high[1]}, {low[0], high[1]}}});
    }
  }
  if (!rectangles.empty()) {
    spot.outline = Polygon::from_parts(rectangles).parts();
  }
}

void clip_outlines(std::vector<Spot>& spots, const Window& window) {
  if (spots.empty() || spots[0].outline.empty()) {
    return;
  }
  std::vector<std::vector<Polygon::Part>*> outlines(spots.size());
  std::ranges::transform(spots, outlines.begin(), [](Spot& spot) { return &spot.outline; });
  keep_habitable(outlines, window);
}

}  // namespace cornerstat::detail
