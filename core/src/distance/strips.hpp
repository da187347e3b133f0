#pragma once

#include <algorithm>
#include <vector>

#include "geometry/columns.hpp"
#include "support/even_bins.hpp"

namespace cornerstat::detail {

/// Points in strips across the first axis, each in order of its cells along the last. The points
/// near a place are then a few runs of consecutive ones, which a table finds without a search.
class Strips {
 public:
  struct Run {
    std::size_t first;
    std::size_t end;
  };

  /// Strips of about that width, or one strip for points on a line.
  Strips(ColumnsView points, double width);

  [[nodiscard]] ColumnsView points() const { return sorted_.view(); }

  /// Where each point stood in the pattern that was given.
  [[nodiscard]] const std::vector<std::size_t>& origins() const { return origins_; }

  [[nodiscard]] std::size_t strip_of(double x) const { return across_.nearest(x); }

  [[nodiscard]] std::size_t end_of(std::size_t strip) const {
    return starts_[(strip + 1) * along_.count];
  }

  /// Infinite if the strip is empty.
  [[nodiscard]] double least_in(std::size_t strip) const { return least_[strip]; }

  /// Holds all of a strip's points from `low` to `high` on the last axis, and a few more.
  [[nodiscard]] Run run(std::size_t strip, double low, double high) const {
    const std::size_t* lowest = &starts_[strip * along_.count + along_.nearest(low)];
    const std::size_t* highest = &starts_[strip * along_.count + along_.nearest(high)];
    const double* along = points().axis(points().dim - 1);
    Run found{lowest[0], highest[1]};
    if (lowest[1] - lowest[0] > crowded) [[unlikely]] {
      found.first = std::lower_bound(along + lowest[0], along + lowest[1], low) - along;
    }
    if (highest[1] - highest[0] > crowded) [[unlikely]] {
      found.end = std::upper_bound(along + highest[0], along + highest[1], high) - along;
    }
    return found;
  }

 private:
  /// A cell with more points is sorted, so that a cluster in it does not all fall into every run.
  static constexpr std::size_t crowded = 16;

  EvenBins across_{0, 0, 1};
  EvenBins along_{0, 0, 1};
  Columns sorted_;
  std::vector<std::size_t> origins_;
  std::vector<std::size_t> starts_;
  std::vector<double> least_;
};

}  // namespace cornerstat::detail
