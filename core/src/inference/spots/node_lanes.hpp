#pragma once

#include <array>
#include <cstdint>
#include <span>

// The inner loops of a `NodeGrid` and a `Surface`, in vector instructions. Their arrays must have
// room for two more vectors, which they leave as they were.

namespace cornerstat::detail {

/// Seen from the nodes on either side of it, a point a share f of the way across a step κ is
/// exactly a weight sinh(κ(1 - f))/sinh κ on the node below it and sinh(κf)/sinh κ on the one
/// above.
struct NodeWeights {
  static constexpr std::size_t capacity = 256;

  /// For an axis that is cut into equal steps of κ scales.
  NodeWeights(std::size_t count, double kappa);

  /// For places on a unit axis of a `ColumnsView`.
  void find(std::span<const double> places);

  double steps;
  /// Half the sum of the two weights, and half their difference over u, as series in u² = (f - ½)².
  std::array<std::array<double, 7>, 2> series{};
  alignas(64) std::array<std::int32_t, capacity> below;
  std::array<std::array<double, capacity>, 2> by_side;
};

/// Each value becomes the sum of them all, times `ratio` to the power of their distance.
void fade_run(std::span<double> values, double ratio, double* scratch);

/// Each value is multiplied by `kept`, and gains `ratio` times its fellow.
void blend_run(std::span<double> values, double kept, const double* fellows, double ratio);

/// As in `CubeRootMap`, a node's score is (∛(slope × sum + offset) - 1)/q + q.
struct NodeStandards {
  const float* slopes;
  const float* offsets;
  const float* qs;
};

/// The first node from `first` on whose score is outside the two limits, or else the end.
std::size_t next_outside(std::span<const double> sums, std::size_t first, NodeStandards standards,
                         std::array<double, 2> limits);

/// The same for a strength in `PlaceScores` that may be above `most`.
std::size_t next_stronger(std::span<const double> sums, std::size_t first, NodeStandards standards,
                          double most);

}  // namespace cornerstat::detail
