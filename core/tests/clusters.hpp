#pragma once

#include <array>

#include "cornerstat/scales.hpp"
#include "random.hpp"

namespace cornerstat::testing {

/// Clusters of `size` points with a normal spread, wrapped round the unit square.
inline void add_clusters(Random& random, std::size_t count, std::size_t size, double spread,
                         std::vector<double>& coordinates) {
  for (std::size_t cluster = 0; cluster < count; ++cluster) {
    const std::array centre{random.uniform(), random.uniform()};
    for (std::size_t j = 0; j < 2 * size; ++j) {
      const double x = centre[j % 2] + spread * random.normal();
      coordinates.push_back(x - std::floor(x));
    }
  }
}

/// The shares of the scales within a factor of a spread.
inline double share_near(const ScalesResult& result, double spread, double factor) {
  double total = 0;
  for (const ScaleResult& row : result.scales) {
    const bool is_near = row.scale >= spread / factor && row.scale <= spread * factor;
    total += is_near ? row.share.value_or(0) : 0;
  }
  return total;
}

}  // namespace cornerstat::testing
