#pragma once

#include <array>
#include <vector>

#include "cornerstat/matrix.hpp"
#include "geometry/columns.hpp"

namespace cornerstat::detail {

/// A law as a few weighted places, each with some spread.
struct Clusters {
  std::vector<double> weights;
  Matrix centres;    ///< A row for each axis.
  Matrix variances;  ///< The same.

  [[nodiscard]] std::size_t size() const { return weights.size(); }

  /// From one to each of those up to it, along an axis. A kernel's kink makes point masses
  /// overstate its eigenvalues and even spreads understate them, so this lies between the two.
  void distances(std::size_t from, std::size_t axis, double* out) const;
};

/// Halves the draws again and again, measuring with those sides. Returns about `count` clusters,
/// and four times as many.
std::array<Clusters, 2> clusters_of(ColumnsView draws, const std::vector<double>& sides,
                                    std::size_t count);

}  // namespace cornerstat::detail
