#pragma once

#include "cornerstat/gaussian_process.hpp"
#include "geometry/columns.hpp"
#include "geometry/frame.hpp"

namespace cornerstat::detail {

/// Throws `InputError` unless there are some, and all lie in one unit cube, of that dimension if
/// one is given.
void check_orthants(const std::vector<Orthant>& at, std::optional<std::size_t> dim = {});

/// Throws `InputError` if they are too many for a matrix.
void check_matrix_size(const std::vector<Orthant>& at);

/// The points in the unit cube, once they, the window and the orthants have been checked.
Columns unit_points_for(PointsView points, const Window& window, const std::vector<Orthant>& at,
                        Work work);

struct Span {
  double lower;
  double upper;
};

inline Span span_of(const Orthant& orthant, std::size_t axis) {
  const double x = orthant.point[axis];
  return ((orthant.corner >> axis) & 1U) != 0 ? Span{x, 1} : Span{0, x};
}

inline bool holds(const Orthant& orthant, ColumnsView points, std::size_t point) {
  bool inside = true;
  for (std::size_t k = 0; k < points.dim; ++k) {
    const auto [lower, upper] = span_of(orthant, k);
    inside &= points.axis(k)[point] >= lower;
    inside &= points.axis(k)[point] <= upper;
  }
  return inside;
}

}  // namespace cornerstat::detail
