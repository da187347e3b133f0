#include "geometry/habitable.hpp"

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/geos.hpp"

namespace cornerstat::detail {
namespace {

/// The cells where an intensity is positive, unless that is all of them or they are too intricate.
Parts support_outline(const Raster& intensity) {
  if (std::ranges::min(intensity.values()) > 0) {
    return {};
  }
  Parts parts;
  try {
    Mask mask;
    std::vector<double> row(intensity.cells()[0]);
    for (std::size_t first = 0; first < intensity.values().size(); first += row.size()) {
      std::ranges::transform(std::span(intensity.values()).subspan(first, row.size()), row.begin(),
                             [](double value) { return value > 0 ? 1 : 0; });
      mask.add_row(row);
    }
    parts = mask.polygon().parts();
  } catch (const InputError&) {
    return {};
  }
  const auto from_pixels = [&](Polygon::Ring& ring) {
    for (auto& [x, y] : ring) {
      x = intensity.borders()[0][std::lround(x)];
      y = intensity.borders()[1][std::lround(y)];
    }
  };
  for (Polygon::Part& part : parts) {
    from_pixels(part.boundary);
    std::ranges::for_each(part.holes, from_pixels);
  }
  return parts;
}

}  // namespace

void keep_habitable(const std::vector<Parts*>& shapes, const Window& window) {
  for (const Parts& region :
       {window.polygon() ? window.polygon()->parts() : Parts(),
        window.intensity() ? support_outline(*window.intensity()) : Parts()}) {
    if (!region.empty()) {
      clip_each(shapes, region);
    }
  }
}

}  // namespace cornerstat::detail
