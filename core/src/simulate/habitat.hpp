#pragma once

#include <optional>
#include <vector>

#include "cornerstat/window.hpp"
#include "simulate/generator.hpp"
#include "simulate/polygon_sampler.hpp"

namespace cornerstat::detail {

/// Points one after another, in the window's units.
using Coordinates = std::vector<double>;

/// A known window, made ready for drawing points in it.
class Habitat {
 public:
  /// Throws `InputError` for the data's bounds, as there are no data.
  explicit Habitat(const Window& window);

  [[nodiscard]] const Window& window() const { return window_; }
  [[nodiscard]] const Box& box() const { return *window_.box(); }
  [[nodiscard]] std::size_t dim() const { return box().dim(); }
  [[nodiscard]] double side(std::size_t axis) const {
    return box().upper()[axis] - box().lower()[axis];
  }

  /// The side of a cube of the window's volume.
  [[nodiscard]] double scale() const { return scale_; }

  /// The volume of the bounding box grown by `margin` on every side, over the window's own.
  [[nodiscard]] double grown_volume(double margin) const;

  [[nodiscard]] bool contains(const double* point) const {
    return window_.contains(PointsView::row_major(point, 1, dim()), 0);
  }

  /// From a share of the bounding box on that axis.
  [[nodiscard]] double at(std::size_t axis, double share) const;

  void draw_uniform(Generator& random, double* point) const;

 private:
  Window window_;
  double scale_;
  std::optional<PolygonSampler> sampler_;
};

/// More coordinates than this, in one pattern or in making it, are refused.
inline constexpr double max_pattern_coordinates = 4e8;

}  // namespace cornerstat::detail
