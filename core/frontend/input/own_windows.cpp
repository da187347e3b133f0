#include <fmt/format.h>

#include <array>
#include <cmath>

#include "frontend/input/label_names.hpp"
#include "frontend/input/sample.hpp"

// Which points belong to which of several windows.

namespace cornerstat::frontend {
namespace {

/// Finds the points that may be in a box.
class PointGrid {
 public:
  PointGrid(PointsView points, const Box& bounds)
      : bounds_(bounds),
        side_(1 + static_cast<std::size_t>(std::sqrt(static_cast<double>(points.size()) / 16))),
        cells_(side_ * side_) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      cells_[strip(0, points(i, 0)) * side_ + strip(1, points(i, 1))].push_back(i);
    }
  }

  /// Rising.
  [[nodiscard]] std::vector<std::size_t> near(const Box& box, bool wraps) const {
    std::vector<std::size_t> found;
    for (std::size_t p = wraps ? 0 : strip(0, box.lower()[0]);
         p <= (wraps ? side_ - 1 : strip(0, box.upper()[0])); ++p) {
      for (std::size_t q = strip(1, box.lower()[1]); q <= strip(1, box.upper()[1]); ++q) {
        found.insert(found.end(), cells_[p * side_ + q].begin(), cells_[p * side_ + q].end());
      }
    }
    std::ranges::sort(found);
    return found;
  }

 private:
  [[nodiscard]] std::size_t strip(std::size_t k, double x) const {
    const double share = (x - bounds_.lower()[k]) / (bounds_.upper()[k] - bounds_.lower()[k]);
    return static_cast<std::size_t>(std::clamp(share, 0.0, 1 - 1e-9) * static_cast<double>(side_));
  }

  const Box& bounds_;
  std::size_t side_;
  std::vector<std::vector<std::size_t>> cells_;
};

bool sticks_out(const Window& own, const Window& all) {
  return own.box()->lower()[0] < all.box()->lower()[0] ||
         own.box()->upper()[0] > all.box()->upper()[0];
}

}  // namespace

void Sample::list_windows(const std::vector<Patch>& patches) {
  OwnWindows& own = own_.emplace();
  const auto no_points = PointsView::row_major(nullptr, 0, 2);
  for (const Patch& patch : patches) {
    own.names.push_back(patch.name);
    own.problems.push_back(patch.problem);
    std::optional<Window>& its = own.windows.emplace_back(patch.polygon);
    WindowSummary& stated = own.stated.emplace_back();
    if (its && map_) {
      const EqualAreaMap mapped = equal_area_map(no_points, *its);
      stated = mapped.degrees;
      // One that was split at 180° needs the intensity on both sides.
      its = window_.intensity() && sticks_out(mapped.window, window())
                ? equal_area_map(no_points, its->with_intensity(*window_.intensity())).window
                : mapped.window;
    } else if (its) {
      stated = {its->box()->lower(), its->box()->upper(), false, patch.polygon};
    }
    stated.intensity = window_.intensity();
    if (its && stated.intensity && !its->intensity()) {
      its = its->with_intensity(*window().intensity());
    }
  }
}

/// By label. A label with no polygon gets a window that is absent.
std::vector<std::vector<std::size_t>> Sample::labelled_points() {
  OwnWindows& own = own_.value();
  std::unordered_map<std::string, std::size_t> by_name;
  std::ranges::for_each(own.names, [&, next = std::size_t{0}](const std::string& name) mutable {
    by_name.emplace(label_key(name), next++);
  });
  const std::size_t polygons = own.names.size();
  std::vector<std::size_t> windows;
  for (const std::string& name : given_.label_names) {
    windows.push_back(by_name.try_emplace(label_key(name), own.names.size()).first->second);
    if (windows.back() == own.names.size()) {
      own.names.push_back(name);
      own.problems.emplace_back("no polygon has this label");
      own.windows.emplace_back();
      own.stated.emplace_back();
    }
  }
  if (!windows.empty() && std::ranges::min(windows) >= polygons) {
    refuse(
        fmt::format("no label of a point, such as '{}', is that of a polygon, such as '{}'. Check "
                    "{}, or give the points no labels, to place them by where they lie.",
                    given_.label_names[0], own.names[0], say_.option("window_by")));
  }
  std::vector<std::vector<std::size_t>> members(own.names.size());
  for (std::size_t i = 0; i < given_.labels.size(); ++i) {
    members[windows.at(given_.labels[i])].push_back(i);
  }
  return members;
}

void Sample::place_in_own_bounds(Separation separation) {
  const std::string naming = say_.option(separation == Separation::within ? "within" : "by");
  if (!window_.estimated() || given_.labels.empty()) {
    refuse(fmt::format("{} gives each group the box around its own points. {}.",
                       say_.option("own_bounds"),
                       window_.estimated() ? "Name the groups with " + naming
                                           : "Leave it out, or else the window and any intensity"));
  }
  require_finite();
  const PointsView all = points();
  const std::size_t groups = given_.label_names.size();
  const WindowSummary empty{std::vector(all.dim(), HUGE_VAL), std::vector(all.dim(), -HUGE_VAL),
                            true};
  OwnWindows& own = own_.emplace(OwnWindows{.dim = all.dim(),
                                            .labels = given_.labels,
                                            .windows = {groups, window()},
                                            .stated = {groups, empty},
                                            .names = given_.label_names,
                                            .problems = std::vector<std::string>(groups)});
  for (std::size_t i = 0; i < all.size(); ++i) {
    own.rows.push_back(i);
    WindowSummary& bounds = own.stated.at(own.labels[i]);
    for (std::size_t k = 0; k < all.dim(); ++k) {
      own.coordinates.push_back(all(i, k));
      const double stated = k == 1 ? given_.view(i, k) : all(i, k);  // A latitude, in degrees.
      bounds.lower[k] = std::min(bounds.lower[k], stated);
      bounds.upper[k] = std::max(bounds.upper[k], stated);
    }
  }
}

void Sample::place_in_windows(const Region& region, bool drops_outside) {
  const PointsView all = points();
  require_finite();
  list_windows(region.patches);
  OwnWindows& own = own_.value();
  const bool by_label = !given_.labels.empty();
  const auto members = by_label ? labelled_points() : std::vector<std::vector<std::size_t>>();
  const PointGrid grid(by_label ? PointsView::row_major(nullptr, 0, 2) : all,
                       window().box().value());
  std::vector<char> is_used(all.size());
  for (std::size_t g = 0; g < own.windows.size(); ++g) {
    std::optional<Window>& its = own.windows[g];
    if (!by_label && !its) {
      continue;
    }
    const bool wraps = map_ && its && sticks_out(*its, window());
    std::vector<std::size_t> outside;
    for (const std::size_t i : by_label ? members[g] : grid.near(*its->box(), wraps)) {
      if (region.is_mask && !by_label && (is_used[i] != 0 || has_pixel_outside(*its, i))) {
        continue;  // A pixel has one label.
      }
      std::array point{all(i, 0), all(i, 1)};
      point[0] -= wraps ? 360 * std::floor((point[0] - its->box()->lower()[0]) / 360) : 0;
      const bool is_inside = !its || its->contains(PointsView::row_major(point.data(), 1, 2), 0);
      if (!is_inside &&
          (drops_outside || !(by_label || its->polygon()->contains(point[0], point[1])))) {
        continue;
      }
      if (!is_inside) {
        outside.push_back(i);
      }
      own.coordinates.insert(own.coordinates.end(), point.begin(), point.end());
      own.labels.push_back(g);
      own.rows.push_back(i);
      is_used[i] = 1;
    }
    if (!outside.empty()) {
      own.problems[g] =
          fmt::format("{} is outside it{} ({} in all); pass {}", given_.place_of(outside[0]),
                      its->intensity() ? ", or where the intensity is 0" : "",
                      counted(outside.size(), "point"), say_.flag("drop_outside"));
      its.reset();
    }
  }
  const std::size_t unused = given_.source.dropped_outside = std::ranges::count(is_used, 0);
  if (unused == all.size()) {
    refuse(fmt::format("no point is in {} polygon. Check {}.{}", by_label ? "its own" : "any",
                       say_.option("window"), swap_hint()));
  }
  if (unused > 0) {
    given_.source.warnings.push_back(
        {"dropped", fmt::format("{}: this point is outside {}; dropped {} in all.{}",
                                given_.place_of(std::ranges::find(is_used, 0) - is_used.begin()),
                                by_label ? "its polygon" : "every polygon",
                                counted(unused, "point"), swap_hint())});
  }
}

}  // namespace cornerstat::frontend
