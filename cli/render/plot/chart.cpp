#include "render/plot/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace cornerstat::cli {
namespace {

constexpr double panel_width = 440;
constexpr double margin = 30;
constexpr double tallest_area = 380;
constexpr double label_size = 13;
constexpr double note_size = 12;
const std::string axis_line = stroke("#000", 0.8);
const std::string centred = R"(text-anchor="middle")";

std::string label_of(const Axis& axis, const Ticks& ticks, double room) {
  return fitted(axis.label, label_size, room - text_width(ticks.suffix, label_size)) + ticks.suffix;
}

/// Takes 38 pixels below `y`.
std::string horizontal_axis(const Axis& axis, double left, double right, double y) {
  const Ticks ticks = ticks_of(axis, right - left, true);
  std::string lines = path_through({{left, y}, {right, y}});
  std::string texts;
  for (std::size_t k = 0; k < ticks.at.size(); ++k) {
    const double x = std::lerp(left, right, axis.share(ticks.at[k]));
    lines += path_through({{x, y}, {x, y + 4}});
    texts += svg_text({x, y + 17}, ticks.texts[k], centred + R"( font-size="12")");
  }
  const double middle = (left + right) / 2;
  return svg_path(lines, axis_line) + texts +
         svg_text({middle, y + 35}, label_of(axis, ticks, 2 * (panel_width - middle) - 10),
                  centred);
}

std::string vertical_axis(const Axis& axis, const Ticks& ticks, double top, double bottom,
                          double x) {
  if (axis.kind == Axis::Kind::blank) {
    return "";
  }
  std::string lines = path_through({{x, top}, {x, bottom}});
  std::string texts;
  for (std::size_t k = 0; k < ticks.at.size(); ++k) {
    const double y = std::lerp(bottom, top, axis.share(ticks.at[k]));
    lines += path_through({{x, y}, {x - 4, y}});
    texts += svg_text({x - 7, y + 4}, ticks.texts[k], R"(text-anchor="end" font-size="12")");
  }
  return svg_path(lines, axis_line) + texts +
         svg_text({-(top + bottom) / 2, x - 16 - ticks.widest()},
                  label_of(axis, ticks, std::max(top + bottom, bottom - top + 70) - 20),
                  centred + " transform=\"rotate(-90)\"");
}

}  // namespace

std::string filled(std::string_view colour) { return fmt::format("fill=\"{}\"", colour); }

Chart::Chart(const std::string& title, Axis x, Axis y, Shape shape)
    : x_(std::move(x)), y_(std::move(y)), figure_{.title = title, .width = panel_width} {
  const Ticks ticks = ticks_of(y_, std::min(tallest_area, 320 * shape.aspect), false);
  const double left =
      shape.padding + std::max({margin, shape.gutter, ticks.at.empty() ? 0 : ticks.widest() + 34});
  const double width = std::min(panel_width - margin - left, tallest_area / shape.aspect);
  // A flat map is lowered, to leave room for its axis's label.
  const double top = 38 + (ticks.at.empty() ? 0 : std::max(0.0, 30 - width * shape.aspect / 2));
  top_left_ = {left, top};
  bottom_right_ = {left + width, top + width * shape.aspect};
  axes_ = svg_text({margin, 22}, fitted(title, 15, panel_width - margin - 6),
                   R"(font-size="14" font-weight="bold")") +
          horizontal_axis(x_, left, bottom_right_.x, bottom_right_.y + shape.padding) +
          vertical_axis(y_, ticks, top, bottom_right_.y, left - shape.padding);
  cursor_ = {margin, bottom_right_.y + shape.padding + 46};
}

Place Chart::at(double x, double y) const {
  return {std::lerp(top_left_.x, bottom_right_.x, x_.share(x)),
          std::lerp(bottom_right_.y, top_left_.y, y_.share(y))};
}

std::vector<Place> Chart::curve(std::span<const double> x, std::span<const double> y) const {
  std::vector<Place> places(x.size());
  std::ranges::transform(x, y, places.begin(), [this](double a, double b) { return at(a, b); });
  return places;
}

void Chart::key(const std::string& symbol, const std::string& text) {
  const double width = 28 + text_width(text, note_size);
  if (cursor_.x + width > panel_width - 6) {
    end_keys();
  }
  draw(fmt::format("<g transform=\"translate({:.1f} {:.1f})\">{}</g>\n", cursor_.x + 22,
                   cursor_.y + 9, symbol));
  draw(svg_text({cursor_.x + 28, cursor_.y + 13},
                fitted(text, note_size, panel_width - margin - 34), R"(font-size="12")"));
  cursor_.x += width + 14;
}

void Chart::line_key(const std::string& attributes, const std::string& text) {
  key(svg_path("M-22 0H0", attributes), text);
}

void Chart::area_key(std::string_view fill, const std::string& text) {
  key(svg_rect({-22, -6}, {0, 6}, filled(fill)), text);
}

void Chart::end_keys() { cursor_ = {margin, cursor_.y + (cursor_.x > margin ? 19 : 0)}; }

void Chart::colour_bar(const ColourScale& scale, const std::string& label) {
  end_keys();
  std::vector<double> values(128);
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] = std::lerp(scale.lowest(), scale.limit, (static_cast<double>(k) + 0.5) / 128);
  }
  const Place corner{2 * margin, cursor_.y + 2};
  const Place opposite{panel_width - 2 * margin, cursor_.y + 12};
  draw(svg_raster(corner, opposite, values, 1, scale, ""));
  draw(horizontal_axis({scale.lowest(), scale.limit, label}, corner.x, opposite.x, opposite.y));
  cursor_.y += 56;
}

void Chart::draw_level(double y) {
  const double height = at(x_.lower, y).y;
  draw(svg_path(path_through({{top_left_.x, height}, {bottom_right_.x, height}}),
                stroke("#666", 1, "5 3")));
}

void Chart::note(const std::string& text) {
  end_keys();
  for (const std::string& line : lines_of(text, note_size, panel_width - margin - 8)) {
    draw(svg_text({margin, cursor_.y + 13}, line, R"(font-size="12" fill="#444")"));
    cursor_.y += 16;
  }
}

Figure Chart::finish() const {
  Figure figure = figure_;
  figure.body += axes_;
  figure.height = std::ceil(cursor_.y + (cursor_.x > margin ? 19 : 0) + 10);
  return figure;
}

}  // namespace cornerstat::cli
