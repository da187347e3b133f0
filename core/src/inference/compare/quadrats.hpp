#pragma once

#include <optional>
#include <vector>

#include "null/null.hpp"

namespace cornerstat::detail {

/// Pearson's statistic for the counts in a grid on the unit cube.
class Quadrats {
 public:
  /// Throws `InputError` for a grid that is too fine.
  Quadrats(std::optional<std::size_t> per_axis, const NullModel& model);

  [[nodiscard]] std::size_t per_axis() const { return per_axis_; }
  [[nodiscard]] double operator()(ColumnsView points) const;

 private:
  std::size_t per_axis_;
  std::vector<double> shares_;  ///< As in `Null::cell_masses`.
};

}  // namespace cornerstat::detail
