#pragma once

#include <cstddef>
#include <optional>
#include <utility>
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

/// The region in which points were looked for.
class Window {
 public:
  Window(Box box) : box_(std::move(box)) {}

  /// An unknown box, estimated by the smallest one that holds the points. Tests allow for that.
  static Window data_bounds() { return {}; }

  [[nodiscard]] bool estimated() const noexcept { return !box_; }

  /// Empty for `data_bounds()`.
  [[nodiscard]] const std::optional<Box>& box() const noexcept { return box_; }

 private:
  Window() = default;

  std::optional<Box> box_;
};

/// The window as a result reports it.
struct WindowSummary {
  std::vector<double> lower{};
  std::vector<double> upper{};
  bool estimated = false;
};

}  // namespace cornerstat
