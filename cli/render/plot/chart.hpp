#pragma once

#include <span>

#include "render/plot/axis.hpp"
#include "render/plot/colour.hpp"

namespace cornerstat::cli {

/// One panel in the making: a title, a pair of axes, and below them any keys and notes, where they
/// cannot hide data.
class Chart {
 public:
  /// The plotting area's height over its width. A map gives its own, and may come out narrower.
  struct Shape {
    double aspect = 0.66;
    double padding = 0;  ///< Between the area and the axes' lines.
    double gutter = 0;   ///< Room for labels of the caller's own, left of the area.
  };

  Chart(const std::string& title, Axis x, Axis y, Shape shape);

  [[nodiscard]] Place at(double x, double y) const;
  [[nodiscard]] Place top_left() const { return top_left_; }
  [[nodiscard]] Place bottom_right() const { return bottom_right_; }
  [[nodiscard]] std::vector<Place> curve(std::span<const double> x,
                                         std::span<const double> y) const;

  void draw(const std::string& markup) { figure_.body += markup; }

  /// `symbol` is markup within 22 by 12 pixels, left of and around the origin.
  void key(const std::string& symbol, const std::string& text);
  void line_key(const std::string& attributes, const std::string& text);
  void area_key(std::string_view fill, const std::string& text);
  void colour_bar(const ColourScale& scale, const std::string& label);
  /// Keeps the keys and notes that much further down.
  void leave_room(double height) { cursor_.y += height; }
  /// A dashed line across the area.
  void draw_level(double y);
  void note(const std::string& text);

  [[nodiscard]] Figure finish() const;

 private:
  void end_keys();

  Axis x_;
  Axis y_;
  Place top_left_;
  Place bottom_right_;
  Place cursor_;  ///< Where the next key or note goes.
  std::string axes_;
  Figure figure_;
};

/// The attribute that fills a shape.
std::string filled(std::string_view colour);

}  // namespace cornerstat::cli
