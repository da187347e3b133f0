#pragma once

#include <string>
#include <string_view>
#include <vector>

// Pieces of SVG. Lengths are in pixels, and y runs down.
namespace cornerstat::cli {

struct Place {
  double x = 0;
  double y = 0;
};

/// One finished panel.
struct Figure {
  std::string title{};
  double width = 0;
  double height = 0;
  std::string body{};
};

/// Text made safe for XML and HTML, in content and in attributes.
std::string escaped(std::string_view text);

/// An upper estimate for the usual sans-serif faces.
double text_width(std::string_view text, double size);

/// Cut short with an ellipsis if it would be wider.
std::string fitted(std::string_view text, double size, double width);

/// Broken at spaces into lines of at most that width.
std::vector<std::string> lines_of(std::string_view text, double size, double width);

/// `attributes` are markup; `text` is not.
std::string svg_text(Place at, std::string_view text, std::string_view attributes = "");
std::string svg_rect(Place corner, Place opposite, std::string_view attributes);
std::string svg_path(std::string_view data, std::string_view attributes);

/// Path data. Steps too short to see are left out.
std::string path_through(const std::vector<Place>& places);

/// A line's attributes.
std::string stroke(std::string_view colour, double width, std::string_view dashes = "");

/// The element alone, for a web page.
std::string svg_element(const Figure& figure);

/// A file with the panels in rows, lettered if there are several. With none, it says so.
std::string svg_file(const std::vector<Figure>& panels);

}  // namespace cornerstat::cli
