#pragma once

#include <vector>

namespace cornerstat {

/// How lengths along different axes compare. By default all are in the data's own units.
struct Metric {
  /// Measure each axis as a share of the window's side, for axes of unlike units.
  bool relative = false;
  /// Otherwise, if given, the length of one unit of each axis, such as a voxel's sides.
  std::vector<double> unit_lengths{};
};

}  // namespace cornerstat
