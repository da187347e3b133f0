#include "simulate/habitat.hpp"

#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/extent.hpp"

namespace cornerstat::detail {
namespace {

const Window& known(const Window& window) {
  if (window.estimated()) {
    throw InputError("a simulation has no data to take bounds from; give a box or a polygon");
  }
  return window;
}

}  // namespace

Habitat::Habitat(const Window& window)
    : window_(known(window)), scale_(Extents(box(), window.polygon()).scale) {
  if (window_.polygon()) {
    sampler_.emplace(Outline::of(*window_.polygon()));
  }
}

double Habitat::grown_volume(double margin) const {
  double volume = 1;
  for (std::size_t k = 0; k < dim(); ++k) {
    volume *= (side(k) + 2 * margin) / scale_;
  }
  return volume;
}

double Habitat::at(std::size_t axis, double share) const {
  return std::lerp(box().lower()[axis], box().upper()[axis], share);
}

void Habitat::draw_uniform(Generator& random, double* point) const {
  for (std::size_t k = 0; k < dim(); ++k) {
    point[k] = random.uniform();
  }
  if (sampler_) {
    sampler_->place(random.uniform(), point[0], point[1]);
  }
  for (std::size_t k = 0; k < dim(); ++k) {
    point[k] = at(k, point[k]);
  }
}

}  // namespace cornerstat::detail
