#pragma once

#include <cmath>
#include <numbers>
#include <optional>
#include <vector>

#include "geometry/frame.hpp"

namespace cornerstat::detail {

/// The size of a window. Volumes would overflow in high dimension, so it is kept as a length.
struct Extents {
  Extents(const Frame& frame, double share) : fill(share), is_box(detail::is_box(frame.window())) {
    const Box& box = frame.box();
    double log_volume = std::log(fill);
    for (std::size_t k = 0; k < box.dim(); ++k) {
      sides.push_back(box.upper()[k] - box.lower()[k]);
      log_volume += std::log(sides.back());
    }
    scale = std::exp(log_volume / real(box.dim()));
  }

  [[nodiscard]] bool is_rectangle() const { return is_box && sides.size() == 2; }

  std::vector<double> sides;  ///< Of the bounding box.
  double scale = 0;           ///< The side of a cube of the same volume.
  double fill;                ///< The window's share of its bounds.
  bool is_box;
};

/// The radius of a ball of volume 1.
inline double unit_volume_radius(std::size_t dim) {
  return std::pow(std::tgamma(real(dim) / 2 + 1), 1 / real(dim)) / std::sqrt(std::numbers::pi);
}

}  // namespace cornerstat::detail
