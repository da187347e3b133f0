#pragma once

#include <optional>
#include <vector>

#include "geometry/columns.hpp"
#include "geometry/outline.hpp"

namespace cornerstat::detail {

/// Pearson's statistic for the counts in a grid on the unit cube, or on a polygon in it.
class Quadrats {
 public:
  /// Throws `InputError` for a grid that is too fine.
  Quadrats(std::optional<std::size_t> per_axis, std::size_t n, std::size_t dim,
           const Outline* polygon);

  [[nodiscard]] std::size_t per_axis() const { return per_axis_; }
  [[nodiscard]] double operator()(ColumnsView points) const;

 private:
  std::size_t per_axis_;
  std::vector<double> shares_;  ///< Each cell's share of a polygon. Empty in a box.
};

}  // namespace cornerstat::detail
