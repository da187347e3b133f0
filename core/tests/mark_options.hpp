#pragma once

#include "helpers.hpp"

namespace cornerstat::testing {

inline MarksOptions in_cube(std::size_t dim, Method method, std::vector<double> scales = {}) {
  MarksOptions options;
  options.window = Box::unit(dim);
  options.scales = std::move(scales);
  options.method = method;
  options.seed = 1;
  return options;
}

}  // namespace cornerstat::testing
