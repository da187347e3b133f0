#pragma once

#include <optional>
#include <vector>

#include "null/null.hpp"

namespace cornerstat::detail {

/// Points one after another, in the window's units.
using Coordinates = std::vector<double>;

/// Throws `InputError` for the data's bounds, as there are no data.
Frame known_frame(const Window& window);

/// Where a process is drawn: a known window and its null, in the user's units.
class Site {
 public:
  Site(const Window& window, Work work)
      : null_(null_of(known_frame(window), work)), scale_(null_->extents().scale) {}

  [[nodiscard]] const Null& null() const { return *null_; }
  [[nodiscard]] const Window& window() const { return null_->frame().window(); }
  [[nodiscard]] const Box& box() const { return null_->frame().box(); }
  [[nodiscard]] std::size_t dim() const { return box().dim(); }
  [[nodiscard]] double side(std::size_t axis) const {
    return box().upper()[axis] - box().lower()[axis];
  }

  /// The side of a cube of the window's volume.
  [[nodiscard]] double scale() const { return scale_; }

  /// The volume of the bounding box grown by `margin` on every side, over the window's own.
  [[nodiscard]] double grown_volume(double margin) const;

  [[nodiscard]] bool contains(const double* point) const {
    return window().contains(PointsView::row_major(point, 1, dim()), 0);
  }

  /// From a share of the bounding box on that axis.
  [[nodiscard]] double at(std::size_t axis, double share) const;

  void draw_uniform(Generator& random, double* point) const;

 private:
  std::unique_ptr<const Null> null_;
  double scale_;
};

/// More coordinates than this, in one pattern or in making it, are refused.
inline constexpr double max_pattern_coordinates = 4e8;

}  // namespace cornerstat::detail
