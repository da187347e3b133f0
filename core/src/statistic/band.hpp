#pragma once

#include <cstdint>
#include <vector>

#include "geometry/columns.hpp"
#include "support/even_bins.hpp"

// The inner loops of `plane_pair_sum`. The points are planar and sorted along y, and the sums are
// of the gap |x_j - x_i| times the other axis's factor, 1 + y_i - y_j, over pairs i < j.
namespace cornerstat::detail {

/// Columns of equal width. There are at most `max_columns`, and a multiple of 4.
struct ColumnCuts {
  static constexpr std::size_t max_columns = 128;

  EvenBins column_of;
  double middle;  ///< The origin of x in the moments, which keeps them small.

  [[nodiscard]] std::size_t count() const { return column_of.count; }
};

/// Consecutive points, as far as the pairs in different columns go.
class Band {
 public:
  explicit Band(std::size_t columns) : moments_(8 * columns) {}

  /// Adds points that lie above all so far, and writes the column of each.
  void append(ColumnsView points, const ColumnCuts& cuts, std::uint8_t* columns);
  void append(const Band& above);

  [[nodiscard]] const CompensatedSum& gaps() const { return gaps_; }
  [[nodiscard]] std::size_t count_in(std::size_t column) const {
    return static_cast<std::size_t>(moments_[4 * column]);
  }

 private:
  CompensatedSum gaps_;
  /// Each column's sums of 1, x, y and xy about the middle, and then their rounding errors.
  std::vector<double> moments_;
};

/// The sum over all the pairs of a few points.
double gaps_among(ColumnsView points);

}  // namespace cornerstat::detail
