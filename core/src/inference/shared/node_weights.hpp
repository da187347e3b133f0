#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace cornerstat::detail {

/// Seen from the nodes on either side of it, a point a share f of the way across a step κ is
/// exactly a weight sinh(κ(1 - f))/sinh κ on the node below it and sinh(κf)/sinh κ on the one
/// above.
struct NodeWeights {
  static constexpr std::size_t capacity = 256;

  /// For places on a unit axis of a `ColumnsView`, cut into equal steps of at most one scale.
  void find(std::span<const double> places, std::size_t steps, double kappa);

  std::array<std::int32_t, capacity> below;
  std::array<std::array<double, capacity>, 2> by_side;
};

}  // namespace cornerstat::detail
