#pragma once

#include <functional>
#include <string>
#include <vector>

#include "frontend/column_choice.hpp"
#include "frontend/input/reference_system.hpp"

namespace cornerstat::frontend {

/// Where a result's points came from, and what was said of them on the way.
struct Provenance {
  std::string file{};  ///< Empty for points in memory.
  std::vector<std::string> columns{};
  bool is_geographic = false;
  std::size_t dropped_missing = 0;
  std::size_t dropped_outside = 0;
  std::vector<Notice> warnings{};
};

/// Points as a front end has read them. A missing coordinate is NaN.
struct GivenPoints {
  PointsView view = PointsView::row_major(nullptr, 0, 1);
  /// What `view` shows, row by row. If empty, that is the user's memory, which is never written to.
  std::vector<double> storage{};
  Provenance source{};
  bool columns_are_automatic = false;
  bool are_geometries = false;  ///< From a GIS, where a z is an elevation.
  Boxes boxes = Boxes::none;
  Crs crs{};
  bool crs_is_in_view = false;             ///< The user has it before them, and need not be told.
  std::vector<std::size_t> labels{};       ///< Empty, or each point's group.
  std::vector<std::string> label_names{};  ///< For matching them to windows.
  std::string overlaid_by{};  ///< A column of images that cover the same ground, if there is one.
  std::vector<std::string> grouped_by{};  ///< The columns of the groups, for the advice about that.
  std::vector<std::size_t>
      unmarked{};                ///< Points that lack a label or a value, and are to be dropped.
  std::size_t first_sample = 0;  ///< If two samples were joined, the points of the first.
  /// Names a point in messages, by its position among those first given.
  std::function<std::string(std::size_t)> locate{};
  std::vector<std::size_t> dropped{};  ///< Those positions, rising.

  [[nodiscard]] std::string place_of(std::size_t point) const;
  /// Adds a warning about all the points.
  void warn(const std::string& message);
  /// Keeps these axes, in this order.
  void keep_axes(const std::vector<std::size_t>& axes);
  /// Puts these, in another system, in the place of the first two axes.
  void move_to(const Polygon::Ring& places, const Crs& system);
  /// Puts their centres in the place of any boxes.
  void take_centres();
  /// These positions rise.
  void drop(const std::vector<std::size_t>& points);
};

/// What programs write where they have no value: 0, -1, nines, and the ends of a type's range.
bool is_code_for_missing(double x);

}  // namespace cornerstat::frontend
