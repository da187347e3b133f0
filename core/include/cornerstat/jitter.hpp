#pragma once

#include <cstddef>

namespace cornerstat {

/// How coordinates came to lie on a lattice, such as whole pixels.
enum class Rounding {
  automatic,  ///< The likeliest of the three, given the points on the window's edges.
  nearest,    ///< A recorded x stands for x ± step/2.
  down,       ///< For x to x + step, as with a pixel's index.
  up,         ///< For x - step to x.
};

/// An axis on which each point was moved to a random place among those that round to it.
struct JitteredAxis {
  std::size_t axis{};
  double step{};
  Rounding rounding{};
};

}  // namespace cornerstat
