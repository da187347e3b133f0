#pragma once

#include <span>
#include <string_view>

#include "cornerstat/points.hpp"
#include "cornerstat/window.hpp"
#include "geometry/columns.hpp"
#include "support/work.hpp"

namespace cornerstat::detail {

/// Whether random points fill the window's bounds evenly. Above `null/`, only this and the
/// next are asked of its kind.
inline bool is_box(const Window& window) { return !window.polygon() && !window.intensity(); }

/// Whether they are as dense in every part of the window.
inline bool is_even(const Window& window) { return !window.intensity(); }

/// The guard of the operations that exist only in a box. Throws `InputError` in any other window.
void require_box(const Window& window, std::string_view operation,
                 std::string_view remedy = "give a box");

/// The same for those that cannot allow for an intensity.
void require_even(const Window& window, std::string_view operation);

/// The smallest box around the points, which may be flat.
WindowSummary bounds_of(PointsView points);

/// The smallest box around those of the windows that have one, with the intensity that they share.
/// If none has, it is that around the points.
WindowSummary bounds_of(std::span<const std::optional<Window>> windows, PointsView points);

/// A window that has been checked against its points, and the map from it to the unit cube.
class Frame {
 public:
  /// Throws `InputError` unless there are points, and all are finite and inside the window.
  Frame(PointsView points, const Window& window, Work work);

  /// For points that are yet to be drawn. The data's bounds become the unit cube, and are those of
  /// that many points.
  Frame(const Window& window, std::size_t dim, std::size_t bounds_from);

  [[nodiscard]] const Window& window() const { return window_; }
  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] std::size_t dim() const { return box_.dim(); }
  /// 0 for a known window. Otherwise it is the bounds of this many points, of which a pattern may
  /// be a part.
  [[nodiscard]] std::size_t bounds_from() const { return bounds_from_; }
  [[nodiscard]] WindowSummary summary() const;

  /// For points in the window.
  [[nodiscard]] Columns to_unit_cube(PointsView points, Work work) const;

 private:
  Window window_;
  Box box_;
  std::size_t bounds_from_;
};

}  // namespace cornerstat::detail
