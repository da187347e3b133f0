#include "cornerstat/window.hpp"

#include <fmt/format.h>

#include "cornerstat/error.hpp"

namespace cornerstat {

Window Window::with_intensity(Raster intensity) const {
  if (!box_) {
    throw InputError(
        "an intensity needs a known window, not the data's bounds; give one, or the raster's own");
  }
  if (intensity.dim() != box_->dim()) {
    throw InputError(fmt::format("the intensity has {} axes, and the window {}; give them the same",
                                 intensity.dim(), box_->dim()));
  }
  Window weighted = *this;
  weighted.intensity_ = std::move(intensity);
  return weighted;
}

bool Window::contains(PointsView points, std::size_t point) const {
  if (intensity_ && !intensity_->is_positive_at(points, point)) {
    return false;
  }
  if (polygon_) {
    return polygon_->contains(points(point, 0), points(point, 1));
  }
  for (std::size_t k = 0; box_ && k < box_->dim(); ++k) {
    if (!(points(point, k) >= box_->lower()[k] && points(point, k) <= box_->upper()[k])) {
      return false;
    }
  }
  return true;
}

}  // namespace cornerstat
