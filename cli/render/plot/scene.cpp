#include "render/plot/scene.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "cornerstat/geographic.hpp"

namespace cornerstat::cli {
namespace {

constexpr double flattest = 1.0 / 16;

/// The equal-area map is true to shape along the parallel through the middle of the window.
double true_aspect(const Scene& scene, AxisPair axes) {
  const auto side = [&](std::size_t k) {
    const double length = scene.upper[k] - scene.lower[k];
    if (!scene.is_geographic || k > 1) {
      return length;
    }
    const double middle = EqualAreaMap::latitude_of((scene.lower[1] + scene.upper[1]) / 2);
    return length * std::pow(std::cos(middle * std::numbers::pi / 180), k == 0 ? 1 : -1);
  };
  return side(axes[1]) / side(axes[0]);
}

bool is_to_scale(const Scene& scene, AxisPair axes) {
  const double aspect = true_aspect(scene, axes);
  return aspect >= flattest && aspect <= 1 / flattest && !(scene.is_geographic && axes[1] > 1);
}

}  // namespace

Scene::Scene(PointsView given, const Window& window, std::vector<std::string> names,
             const std::optional<std::string>& unit, bool on_the_globe)
    : points(given),
      lower(window.box() ? window.box()->lower() : std::vector(given.dim(), HUGE_VAL)),
      upper(window.box() ? window.box()->upper() : std::vector(given.dim(), -HUGE_VAL)),
      is_estimated(window.estimated()),
      polygon(window.polygon()),
      columns(std::move(names)),
      units(unit.value_or("")),
      is_geographic(on_the_globe) {
  for (std::size_t i = 0; is_estimated && i < points.size(); ++i) {
    for (std::size_t k = 0; k < points.dim(); ++k) {
      lower[k] = std::min(lower[k], points(i, k));
      upper[k] = std::max(upper[k], points(i, k));
    }
  }
}

Axis Scene::axis(std::size_t k) const {
  const bool in_degrees = is_geographic && k < 2;
  const bool names_its_unit = columns[k].ends_with(']') || columns[k].ends_with(')');
  const std::string unit = in_degrees ? "degrees" : (units.empty() ? "data units" : units);
  return {lower[k], upper[k],
          names_its_unit && units.empty() ? columns[k] : fmt::format("{} ({})", columns[k], unit),
          in_degrees && k == 1 ? Axis::Kind::latitude : Axis::Kind::linear};
}

double Scene::on_plane(std::size_t k, double value) const {
  return is_geographic && k == 1 ? EqualAreaMap::y_of(value) : value;
}

std::vector<AxisPair> pairs_among(const std::vector<std::size_t>& axes, std::size_t most) {
  std::vector<AxisPair> pairs;
  for (std::size_t k = 1; k < std::min(most, axes.size()); ++k) {
    for (std::size_t j = 0; j < k; ++j) {
      pairs.push_back({axes[j], axes[k]});
    }
  }
  return pairs;
}

MapChart::MapChart(const std::string& title, const Scene& scene, AxisPair axes)
    : Chart(title, scene.axis(axes[0]), scene.axis(axes[1]),
            {.aspect = is_to_scale(scene, axes) ? true_aspect(scene, axes) : 0.66, .padding = 6}),
      scene_(scene),
      axes_(axes) {}

std::string MapChart::outline() const {
  if (!scene_.polygon) {
    const Place a = top_left();
    const Place b = bottom_right();
    return path_through({a, {b.x, a.y}, b, {a.x, b.y}}) + "Z";
  }
  std::string data;
  const auto add = [&](const Polygon::Ring& ring) {
    std::vector<Place> places(ring.size());
    std::ranges::transform(ring, places.begin(), [this](const auto& v) { return at(v[0], v[1]); });
    // A mask may have a million specks that are too small to see.
    if (std::ranges::any_of(places, [&](Place place) {
          return std::hypot(place.x - places[0].x, place.y - places[0].y) > 0.5;
        })) {
      data += path_through(places) + "Z";
    }
  };
  for (const auto& part : scene_.polygon->parts()) {
    add(part.boundary);
    std::ranges::for_each(part.holes, add);
  }
  return data;
}

void MapChart::draw_inside(const std::string& markup) {
  if (!scene_.polygon) {
    draw(markup);
    return;
  }
  // Panels that share a page may share a name only if they share the path.
  const std::string data = outline();
  draw(fmt::format(
      "<clipPath id=\"w{0:x}\">{1}</clipPath>\n<g clip-path=\"url(#w{0:x})\">{2}</g>\n",
      std::hash<std::string>()(data), svg_path(data, R"(clip-rule="evenodd")"), markup));
}

void MapChart::draw_window() {
  draw(svg_path(outline(), stroke("#000", 1, scene_.is_estimated ? "5 3" : "")));
}

void MapChart::draw_points(double diameter, std::string_view colour) {
  std::string data;
  for (std::size_t i = 0; i < scene_.points.size(); ++i) {
    const Place place = at(scene_.points(i, axes_[0]), scene_.points(i, axes_[1]));
    data += fmt::format("M{:.1f} {:.1f}h.01", place.x, place.y);
  }
  draw(svg_path(data, stroke(colour, diameter) + R"( stroke-linecap="round")"));
}

Figure MapChart::finish_map() {
  if (!is_to_scale(scene_, axes_)) {
    note("The two axes are not to the same scale.");
  }
  return finish();
}

}  // namespace cornerstat::cli
