#pragma once

#include <span>
#include <utility>
#include <vector>

#include "cornerstat/window.hpp"

// A window's density at small places, in the user's units. It is 1 wherever there is no intensity.
namespace cornerstat::detail {

/// It is 0 outside the window.
double density_at(const Window& window, const double* place, std::size_t dim);

/// The lines on an axis at which the intensity changes, if there is one.
std::span<const double> density_borders(const Window& window, std::size_t axis);

using Interval = std::pair<double, double>;

/// A small box, in which places are drawn by the intensity. Its cells cut the box into pieces,
/// which go in order with the first axis changing fastest.
class WeighedBox {
 public:
  /// The window must outlive this.
  WeighedBox(const Window& window, std::size_t dim)
      : intensity_(window.intensity()), sides_(dim), spans_(dim) {}

  /// Quick if the box was there already.
  void move_to(std::span<const Interval> sides);

  /// Turns a uniform for each axis into a place, in the piece that `pick` chooses.
  void place(double pick, double* point) const;

 private:
  /// What the box has of one of the intensity's cells along an axis.
  [[nodiscard]] Interval part_of(std::size_t k, std::size_t cell) const;
  void weigh_pieces();

  const std::optional<Raster>& intensity_;
  std::vector<Interval> sides_;
  /// On each axis, the first of the intensity's cells that it meets, and how many.
  std::vector<std::pair<std::size_t, std::size_t>> spans_;
  std::vector<double> running_masses_;
};

}  // namespace cornerstat::detail
