#include "render/plot/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "words.hpp"

namespace cornerstat::cli {
namespace {

std::string framed(const Figure& figure, std::string_view namespaces) {
  return fmt::format(
      "<svg{} width=\"{:.0f}\" height=\"{:.0f}\" viewBox=\"0 0 {:.0f} {:.0f}\" role=\"img\" "
      "font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" font-size=\"13\">\n"
      "<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
      namespaces, figure.width, figure.height, figure.width, figure.height, escaped(figure.title),
      figure.body);
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string plain = printable(text);
  for (const std::string_view forbidden : {"\xef\xbf\xbe", "\xef\xbf\xbf"}) {  // Not in XML.
    for (std::size_t at = 0; (at = plain.find(forbidden, at)) != std::string::npos;) {
      plain.replace(at, forbidden.size(), "\xef\xbf\xbd");
    }
  }
  std::string safe;
  for (const char c : plain) {
    const bool is_markup = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    safe += is_markup ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return safe;
}

double text_width(std::string_view text, double size) {
  double ems = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0xe3 || std::string_view("mwMW@%").find(c) != std::string_view::npos) {
      ems += 1;  // Those bytes lead the scripts of East Asia.
    } else if (std::string_view(" .,:;'|ijlft()[]").find(c) != std::string_view::npos) {
      ems += 0.3;
    } else if ((byte & 0xc0U) != 0x80) {
      ems += (c >= 'A' && c <= 'Z') || byte >= 0x80 ? 0.75 : 0.57;
    }
  }
  return ems * size;
}

std::string fitted(std::string_view text, double size, double width) {
  std::string shown = printable(text.substr(0, 2000));
  if (text_width(shown, size) <= width) {
    return shown;
  }
  while (!shown.empty() && text_width(shown, size) + size > width) {
    while ((shown.back() & 0xc0) == 0x80) {
      shown.pop_back();
    }
    shown.pop_back();
  }
  return shown + "…";
}

std::vector<std::string> lines_of(std::string_view text, double size, double width) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::string word = fitted(text.substr(0, text.find(' ')), size, width);
    text.remove_prefix(std::min(text.size() - 1, text.find(' ')) + 1);
    if (!lines.empty() && text_width(fmt::format("{} {}", lines.back(), word), size) <= width) {
      lines.back().append(" ").append(word);
    } else {
      lines.push_back(word);
    }
  }
  return lines;
}

std::string svg_text(Place at, std::string_view text, std::string_view attributes) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", at.x, at.y, attributes,
                     escaped(text));
}

std::string svg_rect(Place corner, Place opposite, std::string_view attributes) {
  return fmt::format("<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\" {}/>\n",
                     std::min(corner.x, opposite.x), std::min(corner.y, opposite.y),
                     std::abs(corner.x - opposite.x), std::abs(corner.y - opposite.y), attributes);
}

std::string svg_path(std::string_view data, std::string_view attributes) {
  return fmt::format("<path d=\"{}\" {}/>\n", data, attributes);
}

std::string path_through(const std::vector<Place>& places) {
  std::string data;
  Place last{HUGE_VAL, HUGE_VAL};
  for (const Place& place : places) {
    if (std::hypot(place.x - last.x, place.y - last.y) >= 0.3 || &place == &places.back()) {
      data += fmt::format("{}{:.1f} {:.1f}", data.empty() ? 'M' : 'L', place.x, place.y);
      last = place;
    }
  }
  return data;
}

std::string stroke(std::string_view colour, double width, std::string_view dashes) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="{:.3g}"{})", colour, width,
                     dashes.empty() ? "" : fmt::format(" stroke-dasharray=\"{}\"", dashes));
}

std::string svg_element(const Figure& figure) { return framed(figure, ""); }

std::string svg_file(const std::vector<Figure>& panels) {
  if (panels.empty()) {
    const std::string text = "Nothing could be tested, so there is nothing to draw.";
    return svg_file({Figure{text, 420, 60, svg_text({20, 35}, text)}});
  }
  const std::size_t columns = panels.size() == 3 || panels.size() > 4 ? 3 : 2;
  Figure page{.title = panels[0].title};
  Place at;
  for (std::size_t k = 0; k < panels.size(); ++k) {
    at = k % columns == 0 ? Place{0, page.height} : Place{at.x + panels[k - 1].width, at.y};
    const std::string letter =
        panels.size() == 1 ? ""
                           : svg_text({8, 22}, std::string(1, static_cast<char>('a' + k % 26)),
                                      R"(font-size="16" font-weight="bold")");
    page.body += fmt::format("<g transform=\"translate({:.0f} {:.0f})\">\n{}{}</g>\n", at.x, at.y,
                             letter, panels[k].body);
    page.width = std::max(page.width, at.x + panels[k].width);
    page.height = std::max(page.height, at.y + panels[k].height);
  }
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" +
         framed(
             page,
             R"( xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink")");
}

}  // namespace cornerstat::cli
