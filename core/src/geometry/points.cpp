#include "cornerstat/points.hpp"

#include <fmt/format.h>

#include <utility>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"

namespace cornerstat {

std::size_t detail::checked_dim(std::size_t dim) {
  if (dim < 1 || dim > max_dim) {
    throw InputError(fmt::format("the dimension is {}, and must be from 1 to {}", dim, max_dim));
  }
  return dim;
}

void detail::check_window_dim(const Box& window, std::size_t dim) {
  if (window.dim() != dim) {
    throw InputError(
        fmt::format("the window has dimension {}, and the points have dimension {}; give one range "
                    "per coordinate",
                    window.dim(), dim));
  }
}

void detail::check_label_count(std::size_t labels, std::size_t points) {
  if (labels != points) {
    throw InputError(
        fmt::format("there are {} labels for {} points; give one for each", labels, points));
  }
}

Points::Points(std::size_t dim, std::vector<double> coordinates)
    : dim_(detail::checked_dim(dim)), coordinates_(std::move(coordinates)) {
  if (coordinates_.size() % dim_ != 0) {
    throw InputError(fmt::format("{} coordinates are not a whole number of points of dimension {}",
                                 coordinates_.size(), dim_));
  }
}

Points::Points(std::initializer_list<std::initializer_list<double>> rows)
    : dim_(detail::checked_dim(rows.size() == 0 ? 1 : rows.begin()->size())) {
  for (const auto& row : rows) {
    if (row.size() != dim_) {
      throw InputError(fmt::format("point {} has {} coordinates, and point 1 has {}", size() + 1,
                                   row.size(), dim_));
    }
    coordinates_.insert(coordinates_.end(), row);
  }
}

}  // namespace cornerstat
