#pragma once

#include "arguments.hpp"
#include "render/reports.hpp"

namespace cornerstat::cli {

/// The points and the window that the arguments name.
class Input {
 public:
  explicit Input(const InputArguments& arguments);

  /// Returns `compute(points, window)`. The library's errors gain the file, line and column.
  template <class Compute>
  auto analyse(Compute compute) const {
    try {
      return compute(PointsView(table_.points), window_);
    } catch (...) {
      rethrow_with_place();
    }
  }

  [[nodiscard]] Provenance provenance() const;
  [[nodiscard]] const Groups& groups() const { return table_.groups; }

 private:
  [[noreturn]] void rethrow_with_place() const;

  PointTable table_;
  Window window_;
};

}  // namespace cornerstat::cli
