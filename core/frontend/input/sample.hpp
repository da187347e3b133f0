#pragma once

#include <span>

#include "cornerstat/geographic.hpp"
#include "cornerstat/marks.hpp"
#include "frontend/input/given_points.hpp"
#include "frontend/input/patches.hpp"
#include "frontend/overlaid_images.hpp"

namespace cornerstat::frontend {

struct AxisSummary;

struct InputOptions {
  Wording say{};
  bool drop_missing = false;
  bool drop_outside = false;
  Transform transform{};
  bool jitters = false;  ///< Rounding is to be undone, so an axis with few values is wanted.
  Separation separation{};
  bool own_bounds = false;  ///< Each group's window is the box around its own points.
};

/// The one way in: a user's points and window, brought to one plane by the same rules whichever
/// front end read them.
class Sample {
 public:
  Sample(GivenPoints given, GivenWindow window, const InputOptions& options);
  Sample(const Sample&) = delete;
  Sample& operator=(const Sample&) = delete;
  ~Sample() = default;

  /// Returns `compute(points, window, options...)`. The library's errors gain the place and a
  /// remedy, and the result is put back into the user's units.
  template <class Compute, class... Options>
  auto analyse(Compute compute, const Options&... options) const {
    try {
      auto result = compute(points(), window(), options...);
      if constexpr (requires { result.window; }) {
        if (map_) {
          map_->to_degrees(result);
        }
      }
      return result;
    } catch (...) {
      rethrow_with_place();
    }
  }

  /// Present if each group has a window of its own.
  [[nodiscard]] const std::optional<OwnWindows>& own_windows() const { return own_; }
  /// The same for `compute(points, labels, windows, options)` on those.
  template <class Compute, class Options>
  auto analyse_each(Compute compute, const Options& options) const {
    const OwnWindows& own = own_.value();
    auto result = analyse([&](PointsView /*points*/, const Window& /*window*/) {
      return compute(own.points(), own.labels, own.windows, options);
    });
    result.n = points().size() - source().dropped_outside;
    if (const auto& box = window_.box(); box && result.window.estimated) {  // None could be used.
      result.window = {box->lower(), box->upper()};
    }
    for (auto& group : result.groups) {
      group.problem += own.problems[group.group];
      if (group.test) {
        group.test->window = own.stated[group.group];
      }
    }
    return result;
  }

  [[nodiscard]] PointsView points() const { return map_ ? PointsView(map_->points) : given_.view; }
  [[nodiscard]] const Window& window() const { return map_ ? map_->window : window_; }
  /// On the plane of the analysis.
  [[nodiscard]] const Habitat& habitat() const { return habitat_; }
  [[nodiscard]] std::span<const std::size_t> labels() const { return given_.labels; }
  [[nodiscard]] const std::vector<std::string>& label_names() const {
    return own_ ? own_->names : given_.label_names;
  }
  [[nodiscard]] const Crs& crs() const { return given_.crs; }
  [[nodiscard]] const Provenance& source() const { return given_.source; }
  /// That, and a warning if points repeat within their group.
  [[nodiscard]] Provenance source_with_duplicates() const;

  /// Where these rising points stood among those that were given.
  [[nodiscard]] std::vector<double> given_rows(const std::vector<std::size_t>& points) const;
  /// A mark of the points as they were given, for those that are left.
  [[nodiscard]] Mark for_kept_points(Mark mark) const;
  /// The same for a label's number at each point, as a mark for each label.
  [[nodiscard]] std::vector<Mark> marks_of(Mark labels) const;

  /// The one of those whose label is `wanted`, or else the rarer of two. `names` are by number.
  [[nodiscard]] Mark mark_of(Mark labels, const std::vector<std::string>& names,
                             const std::optional<std::string>& wanted) const;
  /// With a value for each point that is left.
  [[nodiscard]] Adjustment for_kept_points(Adjustment given) const;

  /// Those of two samples that were joined, which have the labels 0 and 1.
  [[nodiscard]] std::vector<Mark> marks_of_samples() const;
  [[nodiscard]] bool is_two_samples() const { return given_.first_sample > 0; }

  /// From the user's units and order of columns to the plane of the analysis.
  [[nodiscard]] Box on_plane(Ranges box) const;
  [[nodiscard]] std::vector<std::vector<double>> places_on_plane(
      std::vector<std::vector<double>> places) const;
  /// For what has a value for each axis, such as a grid.
  template <class Value>
  [[nodiscard]] std::vector<Value> on_plane(const std::vector<Value>& values) const {
    return reordered(values, order_);
  }
  /// The window in the user's units, and the parts that it was made of if it was reprojected.
  [[nodiscard]] const Window& stated_window() const { return window_; }
  [[nodiscard]] const auto& reprojected_parts() const { return reprojected_; }

  /// Throws `InputError` if longitude was moved to the front, as positions would then be in doubt.
  void require_given_order() const;
  /// Throws `InputError` on the globe.
  void require_distances() const;

 private:
  void settle_systems(GivenWindow& window, const Transform& transform);
  void bring_together(Region& region, const std::string& name, const Transform& transform);
  void adopt(const Crs& its);
  void reproject(Region& region, const std::string& name, const Transform& transform);
  void follow_intensity(GivenWindow& window, const Transform& transform);
  void set_habitat(const GivenWindow& window, const Transform& transform);
  [[nodiscard]] Box stated_bounds() const;
  void note_pixels(const std::string& name, const std::string& option);
  void put_rows_last(const GivenWindow& window);
  void find_pixel_numbers(const Region& mask);
  [[nodiscard]] bool has_pixel_outside(const Window& window, std::size_t point) const;
  void list_windows(const std::vector<Patch>& patches);
  std::vector<std::vector<std::size_t>> labelled_points();
  void place_in_windows(const Region& region, bool drops_outside);
  void place_in_own_bounds(Separation separation);
  void require_finite() const;
  void drop_constant_axes();
  void drop_numbered_planes();
  void doubt_axes(std::size_t window_dim);
  void doubt_points(const GivenWindow& window, bool is_annotation);
  void doubt_small_groups();
  void doubt_last_rows(std::vector<AxisSummary> axes);
  void doubt_bounds(const std::vector<AxisSummary>& axes);
  void doubt_units(const std::vector<AxisSummary>& axes, bool is_annotation, bool is_of_intensity);
  void set_window(const GivenWindow& window);
  void map_to_plane();
  void drop_unmarked();
  void drop_missing();
  void drop_outside();
  [[nodiscard]] std::string swap_hint() const;
  [[nodiscard]] std::string describe(const PointError::Fault& fault) const;
  [[noreturn]] void rethrow_with_place() const;
  [[noreturn]] void refuse(const std::string& message) const;

  GivenPoints given_;
  Wording say_;
  std::vector<std::size_t> order_;  ///< Of the given columns, if their names set one.
  Window window_ = Window::data_bounds();
  std::string window_advice_;
  bool window_has_named_axes_ = false;
  std::optional<std::vector<Polygon::Part>> reprojected_;
  bool has_moved_ = false;  ///< To the intensity's reference system.
  double pixel_ = 0;        ///< The side of a mask's pixels, if the points are their numbers.
  std::optional<EqualAreaMap> map_;
  std::optional<OwnWindows> own_;
  Habitat habitat_;
};

}  // namespace cornerstat::frontend
