#include "simulate/site.hpp"

#include <cmath>

#include "cornerstat/error.hpp"

namespace cornerstat::detail {

Frame known_frame(const Window& window) {
  if (window.estimated()) {
    throw InputError("a simulation has no data to take bounds from; give a box or a polygon");
  }
  return {window, window.box()->dim(), 0};
}

double Site::grown_volume(double margin) const {
  double volume = 1;
  for (std::size_t k = 0; k < dim(); ++k) {
    volume *= (side(k) + 2 * margin) / scale_;
  }
  return volume;
}

double Site::at(std::size_t axis, double share) const {
  return std::lerp(box().lower()[axis], box().upper()[axis], share);
}

void Site::draw_uniform(Generator& random, double* point) const {
  null_->draw_point(random, point);
  for (std::size_t k = 0; k < dim(); ++k) {
    point[k] = at(k, point[k]);
  }
}

}  // namespace cornerstat::detail
