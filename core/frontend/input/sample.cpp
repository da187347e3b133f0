#include "frontend/input/sample.hpp"

#include <fmt/format.h>

#include "cornerstat/duplicates.hpp"
#include "frontend/column_names.hpp"
#include "frontend/input/label_names.hpp"

// Which axes and which window. faults.cpp has the points that do not fit.

namespace cornerstat::frontend {
namespace {

/// Such places are in one frame, whichever survey they are from.
bool are_on_earth(const GivenPoints& given) {
  return given.crs.kind == Crs::Kind::geographic || !given.crs.definition.empty() ||
         (given.crs.kind == Crs::Kind::presumed && could_be_degrees(given.view));
}

}  // namespace

Sample::Sample(GivenPoints given, GivenWindow window, const InputOptions& options)
    : given_(std::move(given)), say_(options.say) {
  given_.take_centres();
  if (!given_.overlaid_by.empty() && !are_on_earth(given_)) {
    given_.warn(overlaid_warning(given_.overlaid_by, options.separation, say_, given_.grouped_by));
  }
  const bool has_rows_first =
      !source().columns.empty() && names_first_array_axis(source().columns[0]);
  const auto* region = std::get_if<Region>(&window.request);
  const bool is_annotation = region != nullptr && region->crs.kind == Crs::Kind::presumed;
  settle_systems(window, options.transform);
  // An axis that nobody asked for is left out if it is a height above the globe, or hardly varies.
  const bool may_trim = given_.columns_are_automatic && window.dim() != given_.view.dim();
  if (may_trim && source().is_geographic && given_.view.dim() == 3) {
    given_.warn(fmt::format("the height {} was left out. A third range in {} keeps it.",
                            source().columns[2], say_.option("window")));
    given_.keep_axes({0, 1});
  }
  if (options.drop_missing) {
    drop_unmarked();
    drop_missing();
  }
  if (may_trim && !source().is_geographic && given_.view.size() > 0) {
    drop_constant_axes();
    if (given_.view.dim() == 3 && window.dim() != 3 && !options.jitters) {
      drop_numbered_planes();
    }
  }
  if (has_rows_first) {
    put_rows_last(window);
  }
  doubt_axes(window.dim());
  set_window(window);
  map_to_plane();
  doubt_points(window, is_annotation);
  if (region = std::get_if<Region>(&window.request); region != nullptr) {
    find_pixel_numbers(*region);
  }
  if (region != nullptr && !region->patches.empty()) {
    place_in_windows(*region, options.drop_outside);
  } else if (options.drop_outside) {
    drop_outside();
  }
  if (options.own_bounds) {
    place_in_own_bounds(options.separation);
  }
  set_habitat(window, options.transform);
  // A report has no way to keep images apart, and groups its points only for their marks.
  const bool is_report = options.separation == Separation::none && !given_.grouped_by.empty();
  if ((options.separation == Separation::within || is_report) && !labels().empty()) {
    doubt_small_groups();
  }
  if (map_ && !given_.crs_is_in_view) {
    const bool is_across = map_->degrees.lower[0] < 180 && map_->degrees.upper[0] > 180;
    given_.warn(fmt::format(
        "{} and {} were read as longitude and latitude, and put on an equal-area map{}. If they "
        "are planar, pass {}.",
        source().columns[0], source().columns[1], is_across ? " across the 180° meridian" : "",
        say_.choice("crs", "planar")));
  }
}

void Sample::drop_constant_axes() {
  const PointsView all = given_.view;
  std::vector<std::size_t> varying;
  std::vector<std::string> constant;
  for (std::size_t k = 0; k < all.dim(); ++k) {
    std::size_t i = 1;
    while (i < all.size() && all(i, k) == all(0, k)) {
      ++i;
    }
    if (i < all.size()) {
      varying.push_back(k);
    } else {
      constant.push_back(fmt::format("{} = {}", source().columns[k], all(0, k)));
    }
  }
  if (!varying.empty() && !constant.empty()) {
    given_.warn(
        fmt::format("every point has {}, so that was not used as a coordinate. {} overrides that.",
                    joined(constant, " and "), say_.option("columns")));
    given_.keep_axes(varying);
  }
}

void Sample::set_window(const GivenWindow& window) {
  const std::size_t dim = given_.view.dim();
  if (window.dim() != 0 && window.dim() != dim) {
    const bool is_box = std::holds_alternative<Ranges>(window.request);
    if (!is_box && !std::holds_alternative<Region>(window.request)) {
      const auto is_flat = [](const auto& borders) { return borders.size() == 2; };
      const auto& its = window.intensity;
      refuse(fmt::format(
          "the points have {} ({}), and the {} has {} axes. Choose as many with {}{}.",
          counted(dim, "coordinate"), joined(source().columns, ", "),
          its ? "intensity" : "covariate", window.dim(), say_.option("columns"),
          std::ranges::any_of(its ? its->raster.borders() : window.covariates[0].raster.borders(),
                              is_flat)
              ? ", or squeeze out its axis of length 1"
              : ""));
    }
    refuse(fmt::format("the points have {} ({}), and {} {}. {} the coordinates with {}.",
                       counted(dim, "coordinate"), joined(source().columns, ", "),
                       say_.option("window"),
                       is_box ? "has " + counted(window.dim(), "range") : "is a polygon",
                       is_box ? "Give one range per coordinate, or choose" : "Choose two of",
                       say_.option("columns")));
  }
  window_ = window.window(dim);
}

void Sample::map_to_plane() {
  try {
    if (source().is_geographic) {
      map_ = equal_area_map(given_.view, window_);
    }
  } catch (...) {
    rethrow_with_place();
  }
}

Box Sample::on_plane(Ranges box) const {
  if (has_moved_) {
    refuse(
        "a box would not stay one in the intensity's reference system. Reproject the points to "
        "that, and give boxes in it.");
  }
  if (!map_) {
    return {box.lower, box.upper};
  }
  box.reorder(order_);
  box.run_eastward();
  return map_->from_degrees({box.lower, box.upper});
}

Provenance Sample::source_with_duplicates() const {
  Provenance checked = source();
  if (const auto warning = check_duplicates(given_.view, given_.labels)) {
    say_.add(checked.warnings, {*warning});
  }
  return checked;
}

std::vector<double> Sample::given_rows(const std::vector<std::size_t>& points) const {
  std::vector<double> rows;
  std::size_t passed = 0;
  for (const std::size_t point : points) {
    while (passed < given_.dropped.size() && given_.dropped[passed] <= point + passed) {
      ++passed;
    }
    rows.push_back(static_cast<double>(point + passed));
  }
  return rows;
}

Mark Sample::for_kept_points(Mark mark) const {
  const std::vector<std::size_t>& dropped = given_.dropped;
  if (dropped.empty()) {
    return mark;
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < mark.values.size(); ++i) {
    const std::size_t point = mark.points ? (*mark.points)[i] : i;
    const auto next = std::ranges::lower_bound(dropped, point);
    if (next == dropped.end() || *next != point) {
      if (mark.points) {
        (*mark.points)[kept] = point - (next - dropped.begin());
      }
      mark.values[kept++] = mark.values[i];
    }
  }
  mark.values.resize(kept);
  if (mark.points) {
    mark.points->resize(kept);
  }
  return mark;
}

std::vector<Mark> Sample::marks_of(Mark labels) const {
  const std::vector<double> kept = for_kept_points(std::move(labels)).values;
  return in_place(source().file, [&] {
    return marks_of_labels(std::vector<std::size_t>(kept.begin(), kept.end()));
  });
}

Mark Sample::mark_of(Mark labels, const std::vector<std::string>& names,
                     const std::optional<std::string>& wanted) const {
  Mark mark = for_kept_points(labels);
  const std::size_t code =
      std::ranges::find(names, label_key(wanted.value_or("")), label_key) - names.begin();
  if (wanted ? code == names.size() : marks_of(labels).size() > 1) {
    refuse(fmt::format(
        "{}. Give {} one of: {}{}.",
        wanted ? "there is no label '" + *wanted + "'" : "there are more than two labels",
        say_.option("label"),
        joined({names.begin(), names.begin() + std::min<std::ptrdiff_t>(20, std::ssize(names))},
               ", "),
        names.size() > 20 ? ", ..." : ""));
  }
  mark.label = wanted ? code : marks_of(std::move(labels)).at(0).label;
  std::ranges::for_each(
      mark.values, [&](double& own) { own = own == static_cast<double>(*mark.label) ? 1 : 0; });
  return mark;
}

Adjustment Sample::for_kept_points(Adjustment given) const {
  given.totals = for_kept_points(Mark{std::move(given.totals)}).values;
  for (Covariate& own : given.covariates) {
    own.values = for_kept_points(Mark{std::move(own.values)}).values;
  }
  return given;
}

std::vector<std::vector<double>> Sample::places_on_plane(
    std::vector<std::vector<double>> places) const {
  for (std::vector<double>& place : places) {
    if (has_moved_) {
      refuse(
          "the points were moved to the intensity's reference system, and a named place cannot be. "
          "Reproject the points, and give places in that system.");
    }
    if (map_ && place.size() == points().dim()) {
      place = on_plane(place);
      place[0] -=
          360 *
          std::round((place[0] - (map_->degrees.lower[0] + map_->degrees.upper[0]) / 2) / 360);
      place[1] = std::abs(place[1]) <= 90 ? EqualAreaMap::y_of(place[1]) : NAN;
    }
  }
  return places;
}

std::vector<Mark> Sample::marks_of_samples() const {
  Mark labels{std::vector<double>(given_.first_sample)};
  labels.values.resize(given_.view.size() + given_.dropped.size(), 1);
  return marks_of(std::move(labels));
}

void Sample::require_given_order() const {
  if (!std::ranges::is_sorted(order_)) {
    refuse("this counts the axes from longitude and latitude. Give the columns in that order.");
  }
}

void Sample::require_distances() const {
  if (map_) {
    refuse(
        fmt::format("this needs true distances, which longitude and latitude do not give. "
                    "Reproject the points and the window to a local system, such as their UTM "
                    "zone; or use {}, which needs only areas.",
                    say_.test()));
  }
}

}  // namespace cornerstat::frontend
