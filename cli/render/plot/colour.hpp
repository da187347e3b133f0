#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>

#include "render/plot/svg.hpp"

// Colours that stay apart with any common colour blindness: Okabe and Ito's for categories, and
// Brewer's YlGnBu and RdBu for scales.
namespace cornerstat::cli {

inline constexpr std::array<std::string_view, 7> category_colours{
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000", "#56b4e9"};
inline constexpr std::string_view blue = category_colours[0];
inline constexpr std::string_view vermilion = category_colours[1];
inline constexpr std::string_view pale_blue = "#b9d7ea";
inline constexpr std::string_view pale_orange = "#f5c99b";
/// What chance gives, and a part of it that has no limit.
inline constexpr std::string_view band_colour = "#ddd";
inline constexpr std::string_view untested_colour = "#f2f2f2";

struct ColourScale {
  enum class Kind { sequential, diverging, grey };

  /// From `start`, or from -limit if diverging. Values beyond take the end's colour.
  Kind kind{};
  double limit = 1;
  double start = 0;

  [[nodiscard]] double lowest() const { return kind == Kind::diverging ? -limit : start; }
  [[nodiscard]] double share(double value) const;
  [[nodiscard]] std::string colour(double value) const;
};

/// An embedded image between two corners. `values` has `rows` values for each column, from the
/// bottom left.
std::string svg_raster(Place corner, Place opposite, std::span<const double> values,
                       std::size_t rows, const ColourScale& scale, std::string_view attributes);

}  // namespace cornerstat::cli
