#pragma once

#include "bindings/arguments.hpp"
#include "cornerstat/geographic.hpp"

namespace cornerstat::bindings {

/// A window from "unit", "bounds", a matrix with a row (lower, upper) per axis, or a record with
/// `wkt`, `rings` or `parts`.
Window window_from(const Value& value, std::size_t dim);

/// The arguments `points`, `window`, `columns` and `crs`, on one plane. With `dim` in the place of
/// `points` it is the window alone.
class Sample {
 public:
  explicit Sample(const Value& arguments);
  Sample(const Sample&) = delete;
  Sample& operator=(const Sample&) = delete;
  ~Sample() = default;

  [[nodiscard]] PointsView points() const { return map_ ? PointsView(map_->points) : points_; }
  [[nodiscard]] const Window& window() const { return map_ ? map_->window : window_; }
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }

  /// The arguments that make this window again, exactly.
  [[nodiscard]] const Record& setting() const { return setting_; }

  /// A box in the user's units and order of axes.
  [[nodiscard]] Box box_from(const Value& value) const;

  /// The same for a grid.
  [[nodiscard]] Grid grid_from(const Grid& grid) const;

  /// Throws `InputError` if longitude was moved to the front, as positions would then be in doubt.
  void require_given_order() const;

  /// Throws `InputError` on the globe.
  void require_distances() const;

  void check_duplicates(std::span<const std::size_t> labels = {});

  /// The result in the user's units.
  template <class Result>
  [[nodiscard]] Result restored(Result result) const {
    if (map_) {
      map_->to_degrees(result);
    }
    return result;
  }

  /// Adds the columns, the window and all the warnings.
  [[nodiscard]] Value finish(Record record, const WindowSummary& window,
                             const std::vector<Warning>& warnings = {}) const;

 private:
  void note(const std::string& message);

  PointsView points_;
  std::optional<Points> reordered_;
  std::vector<std::size_t> order_;
  std::vector<std::string> columns_;
  Window window_ = Window::data_bounds();
  std::optional<EqualAreaMap> map_;
  Record setting_;
  List warnings_;
};

/// A record of `kind` and `message` for each.
List warning_list(const std::vector<Warning>& warnings);

}  // namespace cornerstat::bindings
