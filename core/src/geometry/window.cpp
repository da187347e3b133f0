#include "cornerstat/window.hpp"

namespace cornerstat {

bool Window::contains(PointsView points, std::size_t point) const {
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
