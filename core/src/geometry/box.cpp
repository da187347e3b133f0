#include "cornerstat/box.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"

namespace cornerstat {

Box::Box(std::vector<double> lower, std::vector<double> upper)
    : lower_(std::move(lower)), upper_(std::move(upper)) {
  if (lower_.size() != upper_.size()) {
    throw InputError(
        fmt::format("the window has {} lower and {} upper bounds; give one of each per axis",
                    lower_.size(), upper_.size()));
  }
  detail::checked_dim(dim());
  for (std::size_t k = 0; k < dim(); ++k) {
    if (!std::isfinite(upper_[k] - lower_[k])) {
      throw InputError(
          fmt::format("the window runs from {} to {} on axis {}; its width must be a finite number",
                      lower_[k], upper_[k], k + 1));
    }
    if (lower_[k] >= upper_[k]) {
      throw InputError(
          fmt::format("the window runs from {} to {} on axis {}, so it is empty; the lower bound "
                      "must be less than the upper",
                      lower_[k], upper_[k], k + 1));
    }
  }
}

Box Box::unit(std::size_t dim) {
  detail::checked_dim(dim);
  return {std::vector<double>(dim, 0.0), std::vector<double>(dim, 1.0)};
}

}  // namespace cornerstat
