#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "frontend/column_names.hpp"
#include "frontend/input/sample.hpp"

// Input that can be tested as it stands, but is probably not what the user meant.

namespace cornerstat::frontend {

struct AxisSummary {
  /// The three least and the three greatest different values, the outermost first.
  std::array<std::array<double, 3>, 2> ends;
  double sum = 0;

  [[nodiscard]] double least() const { return ends[0][0]; }
  [[nodiscard]] double greatest() const { return ends[1][0]; }
  [[nodiscard]] double range() const { return greatest() - least(); }
};

namespace {

AxisSummary summary_of(PointsView points, std::size_t axis) {
  std::array low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::array high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  const auto insert = [](std::array<double, 3>& end, double x, auto order) {
    if (std::ranges::count(end, x) == 0) {
      end[2] = x;
      std::ranges::sort(end, order);
    }
  };
  double sum = 0;
  double below = HUGE_VAL;
  double above = -HUGE_VAL;
  for (std::size_t i = 0, n = points.size(); i < n; ++i) {
    const double x = points(i, axis);
    sum += x;
    if (x < below) {
      insert(low, x, std::less());
      below = low[2];
    }
    if (x > above) {
      insert(high, x, std::greater());
      above = high[2];
    }
  }
  return {{low, high}, sum};
}

/// The number of different values on an axis, counted no further than `most`.
std::size_t count_values(PointsView points, std::size_t axis, std::size_t most) {
  std::set<double> values;
  for (std::size_t i = 0; i < points.size() && values.size() < most; ++i) {
    if (!std::isnan(points(i, axis))) {
      values.insert(points(i, axis));
    }
  }
  return values.size();
}

/// Whether the polygon would hold most of a sample of the points, if it were scaled.
bool holds_most(const Polygon& polygon, PointsView points, double scale) {
  int lead = 0;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 1000) {
    lead += polygon.contains(points(i, 0) / scale, points(i, 1) / scale) ? 1 : -2;
  }
  return lead > 0;
}

}  // namespace

bool is_code_for_missing(double x) {
  const double size = std::abs(x);
  return x == 0 || x == -1 || size >= 1e30 || size == 32767 || size == 32768 || size == 65535 ||
         (size >= 99 && fmt::format("{}", size).find_first_not_of("9.") == std::string::npos);
}

/// Such a z is far from uniform whatever the points do, so it would decide the test.
void Sample::drop_numbered_planes() {
  constexpr std::size_t most_planes = 10;
  const PointsView all = given_.view;
  // Where axes are numbered from 0, as an image's are, the planes come first.
  const std::size_t z =
      source().columns[0].ends_with('0') && source().columns[0].size() > 2 ? 0 : 2;
  const std::size_t x = z == 0 ? 1 : 0;
  const std::size_t planes = count_values(all, z, most_planes + 1);
  // Far finer: ten times as many values, or in a small sample nearly one for each point.
  const std::size_t fine = std::clamp(all.size() * 4 / 5, 2 * planes, 10 * planes);
  if (planes <= most_planes && planes > 0 && count_values(all, x, fine) == fine &&
      count_values(all, x + 1, fine) == fine) {
    given_.warn(fmt::format(
        "{} has only {}, as if it numbered planes, so it was left out. {} overrides that.",
        source().columns[z], counted(planes, "value"), say_.option("columns")));
    given_.keep_axes({x, x + 1});
  }
}

void Sample::doubt_axes(std::size_t window_dim) {
  const std::vector<std::string>& names = source().columns;
  const std::size_t n = given_.view.size();
  if (n > 0 && n <= 3 && names.size() > 3) {
    given_.warn(
        fmt::format("read as {} of dimension {}. If each row is an axis, transpose the table to "
                    "one row per point.",
                    counted(n, "point"), names.size()));
  }
  if (names.size() == 3 && window_dim != 3 && given_.columns_are_automatic &&
      (given_.are_geometries || given_.crs.is_on_earth())) {
    given_.warn(fmt::format(
        "the elevation {} was taken for a third axis. To test the pattern on the map, {}.",
        names[2],
        say_.interface == Interface::command
            ? fmt::format("pass --columns {}",
                          given_.are_geometries ? "x,y" : names[0] + "," + names[1])
        : say_.interface == Interface::r ? "remove it with st_zm"
                                         : "remove it with force_2d"));
  }
  const auto usual = find_conventional_axes(names);
  if (given_.crs.kind == Crs::Kind::unstated && usual &&
      usual->meaning == conventions::Meaning::direction_in_the_sky) {
    given_.warn(fmt::format(
        "{0} and {1} are angles on a sphere, but were taken as planar, which distorts areas. If "
        "they are in degrees, pass {2}, with {0} first.",
        names[usual->columns[0]], names[usual->columns[1]], say_.choice("crs", "lonlat")));
  }
}

/// Swapping the marks of two points leaves their one pair as it was.
void Sample::doubt_small_groups() {
  std::vector<std::size_t> sizes(std::ranges::max(labels()) + 1);
  std::ranges::for_each(labels(), [&](std::size_t label) { ++sizes[label]; });
  const auto idle = static_cast<std::size_t>(
      std::ranges::count_if(labels(), [&](std::size_t label) { return sizes[label] <= 2; }));
  const bool are_all_alone = std::ranges::max(sizes) == 1;  // The library refuses those itself.
  if (2 * idle <= labels().size() || are_all_alone) {
    return;
  }
  const std::string doubt = fmt::format(
      "{} of the {} are in groups of one or two points, where no shuffle can change the "
      "statistic. Give {} larger groups, or leave it out.",
      with_commas(idle), counted(labels().size(), "point"), say_.option("within"));
  if (idle == labels().size()) {
    refuse(doubt);
  }
  given_.warn(doubt);
}

void Sample::doubt_points(const GivenWindow& window, bool is_annotation) {
  std::vector<AxisSummary> axes;
  for (std::size_t k = 0; k < given_.view.dim(); ++k) {
    axes.push_back(summary_of(given_.view, k));
  }
  doubt_last_rows(axes);
  if (window_.estimated()) {
    doubt_bounds(axes);
  } else if (window.dim() != 0 && !window.is_scaled && !given_.crs.is_on_earth()) {
    doubt_units(axes, is_annotation, std::holds_alternative<DataBounds>(window.request));
  }
}

/// A row of means may have no label, or one in any language.
void Sample::doubt_last_rows(std::vector<AxisSummary> axes) {
  constexpr std::size_t longest_summary = 6;
  const PointsView all = given_.view;
  for (std::size_t i = all.size(); all.dim() > 1 && i > 5 && all.size() - i < longest_summary;) {
    --i;
    bool is_mean = true;
    for (std::size_t k = 0; k < all.dim(); ++k) {
      axes[k].sum -= all(i, k);
      const double reach = std::min(all(i, k) - axes[k].least(), axes[k].greatest() - all(i, k));
      is_mean =
          is_mean && std::abs(axes[k].sum / static_cast<double>(i) - all(i, k)) < 2e-3 * reach;
    }
    if (is_mean) {
      given_.source.warnings.push_back(
          {"coordinates", given_.place_of(i) + ": this point is the mean of those before it. If it "
                                               "is a summary, remove it and any others."});
      return;
    }
  }
}

/// With no window but the data's bounds, one stray value leaves most of it empty.
void Sample::doubt_bounds(const std::vector<AxisSummary>& axes) {
  const PointsView all = given_.view;
  for (std::size_t axis = 0; axis < all.dim(); ++axis) {
    for (const auto& [outer, next, third] : axes[axis].ends) {
      const double gap = std::abs(next - outer);
      const double share = gap / axes[axis].range();
      const bool may_wrap = map_ && axis == 0;
      const bool is_far = is_code_for_missing(outer) ? share > 0.15 : share > 0.9 && !may_wrap;
      if (!is_far || !(gap > 2 * std::abs(third - next))) {
        continue;
      }
      std::size_t count = 0;
      std::size_t first = 0;
      for (std::size_t i = 0; i < all.size(); ++i) {
        first = all(i, axis) == outer && count++ == 0 ? i : first;
      }
      // The chance that random points would leave such a gap.
      if (all.size() - count >= 5 && std::pow(1 - share, all.size() - count) < 1e-3) {
        given_.source.warnings.push_back(
            {"coordinates",
             fmt::format(
                 "{}: {} = {} ({}) lies far from all the others, and sets the window. If it is a "
                 "mistake or a code for a missing value, remove it, or give {} and {}.",
                 given_.place_of(first), source().columns[axis], outer, counted(count, "point"),
                 say_.option("window"), say_.flag("drop_outside"))});
        return;
      }
    }
  }
}

/// A window in other units is a copy of the points' bounds, scaled about the origin.
void Sample::doubt_units(const std::vector<AxisSummary>& axes, bool is_annotation,
                         bool is_of_intensity) {
  const PointsView all = given_.view;
  const Box& box = window_.box().value();
  const std::string remedy =
      say_.interface == Interface::command
          ? fmt::format("give --{}-scale the length of its unit in the points' units",
                        is_of_intensity ? "intensity" : "window")
          : "convert it";
  double product = 0;
  double square = 0;
  for (std::size_t k = 0; k < all.dim(); ++k) {
    product += axes[k].least() * box.lower()[k] + axes[k].greatest() * box.upper()[k];
    square += box.lower()[k] * box.lower()[k] + box.upper()[k] * box.upper()[k];
  }
  const double scale = product / square;
  bool is_copy = all.dim() >= 2 && all.size() >= 5 && scale > 0 &&
                 (scale > 1.25 || (scale < 0.8 && std::pow(scale, 2 * all.size()) < 1e-4));
  // A few points may fall short of the edges. Many that do are clustered, not scaled.
  const double slack = std::min(0.35, 0.1 + 2.5 / static_cast<double>(all.size()));
  bool is_inside = true;
  for (std::size_t k = 0; k < all.dim(); ++k) {
    const auto [low, high] = std::pair{axes[k].least(), axes[k].greatest()};
    is_copy = is_copy && std::max(std::abs(low - scale * box.lower()[k]),
                                  std::abs(high - scale * box.upper()[k])) < slack * (high - low);
    is_inside = is_inside && low >= box.lower()[k] && high <= box.upper()[k];
  }
  std::string doubt;
  if (is_copy && (!window_.polygon() || holds_most(*window_.polygon(), all, scale))) {
    doubt = fmt::format(
        "The points would fill the window if it were scaled by about {:.2g}. If it is in other "
        "units, such as pixels around points in µm, {}.",
        scale, remedy);
  } else if (is_annotation && has_word(source().columns[0], conventions::microscope_units)) {
    doubt = fmt::format(
        "The window was taken to be in the units of {}, but the GeoJSON of an image is usually in "
        "pixels. To settle it, {}.",
        source().columns[0], remedy);
  } else {
    return;
  }
  window_advice_ += " " + doubt;
  if (is_inside) {
    doubt[0] = 't';
    given_.warn(doubt);
  }
}

}  // namespace cornerstat::frontend
