#pragma once

#include "cornerstat/geographic.hpp"
#include "read/window.hpp"
#include "render/plot/plots.hpp"
#include "usage/arguments.hpp"

namespace cornerstat::cli {

/// The points and the window that the arguments name, in one planar system.
class Input {
 public:
  explicit Input(const InputArguments& arguments);

  /// Returns `compute(points, window)`. The library's errors gain the file, line and column, and
  /// the result is put back into the user's units.
  template <class Compute>
  auto analyse(Compute compute) const {
    try {
      auto result = compute(points(), window());
      if (map_) {
        map_->to_degrees(result);
      }
      return result;
    } catch (...) {
      rethrow_with_place();
    }
  }

  /// A sequence may well stay in place, so its repeated points get no warning.
  [[nodiscard]] Provenance provenance(bool is_sequence = false) const;
  [[nodiscard]] Scene scene(const std::optional<std::string>& units) const {
    return {points(), window(), table_.columns, units, map_.has_value()};
  }

  /// From the user's units and order of columns to the plane of the analysis.
  [[nodiscard]] Box on_plane(Ranges box) const;
  [[nodiscard]] Grid on_plane(const Grid& grid) const { return frontend::reordered(grid, order_); }

  [[nodiscard]] const Window& window() const { return map_ ? map_->window : window_; }
  [[nodiscard]] const Groups& groups() const { return table_.groups; }

 private:
  [[nodiscard]] PointsView points() const {
    return map_ ? PointsView(map_->points) : table_.points();
  }

  void drop_constant_axes(const WindowRequest& request);
  void set_window(const WindowRequest& request, const std::string& text);
  void map_to_plane();
  void drop_outside();

  [[nodiscard]] std::string swap_hint() const;
  [[nodiscard]] std::string describe(const PointError::Fault& fault) const;
  [[noreturn]] void rethrow_with_place() const;

  PointTable table_;
  std::vector<std::size_t> order_;
  Window window_ = Window::data_bounds();  ///< In the units of `table_`.
  std::optional<EqualAreaMap> map_;
  std::size_t dropped_outside_ = 0;
};

}  // namespace cornerstat::cli
