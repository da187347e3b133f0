#pragma once

#include <cstddef>
#include <vector>

namespace cornerstat {

/// An axis-parallel box in the data's own units. Its boundary counts as inside.
class Box {
 public:
  /// Throws `InputError` unless the bounds are finite and `lower < upper` on every axis.
  Box(std::vector<double> lower, std::vector<double> upper);

  static Box unit(std::size_t dim);

  [[nodiscard]] std::size_t dim() const noexcept { return lower_.size(); }
  [[nodiscard]] const std::vector<double>& lower() const noexcept { return lower_; }
  [[nodiscard]] const std::vector<double>& upper() const noexcept { return upper_; }

 private:
  std::vector<double> lower_;
  std::vector<double> upper_;
};

/// The number of equal cells along each axis of a window's bounds. One number serves all axes.
using Grid = std::vector<std::size_t>;

}  // namespace cornerstat
