#include "read/text/wkt.hpp"

#include "read/number.hpp"

namespace cornerstat::cli {
namespace {

struct WktTag {
  std::string type{};  ///< In lower case.
  bool has_z = false;
  bool has_measure = false;
};

/// Takes the type and any Z or M, which PostGIS joins to it, and leaves the bracket or EMPTY.
WktTag take_tag(std::string_view& text) {
  take_srid(text);
  std::string word = lower_case(take_while(text, is_letter).substr(0, 32));
  text = trimmed(text);
  word += lower_case(
      take_while(text, [](char c) { return (c | ' ') == 'z' || (c | ' ') == 'm'; }).substr(0, 4));
  text = trimmed(text);
  WktTag tag{.has_measure = word.ends_with('m')};
  word.resize(word.size() - (tag.has_measure ? 1 : 0));
  tag.has_z = word.ends_with('z');
  tag.type = word.substr(0, word.size() - (tag.has_z ? 1 : 0));
  return tag;
}

bool is_empty_geometry(std::string_view body) { return lower_case(body.substr(0, 5)) == "empty"; }

bool starts_as(std::string_view text, std::string_view types) {
  return is_listed(take_tag(text).type, types) &&
         (text.starts_with('(') || is_empty_geometry(text));
}

}  // namespace

std::string_view take_srid(std::string_view& text) {
  std::string_view rest = text;
  if (!take(rest, "SRID=")) {
    return {};
  }
  const std::string_view number = take_while(rest, is_digit);
  if (!take(rest, ";")) {
    return {};
  }
  text = rest;
  return number;
}

bool is_wkt_outline(std::string_view text) { return starts_as(text, " polygon multipolygon "); }

bool is_wkt(std::string_view text) {
  return starts_as(
      text,
      " point multipoint linestring multilinestring polygon multipolygon geometrycollection ");
}

std::optional<WktPoints> parse_wkt_points(std::string_view text) {
  const WktTag tag = take_tag(text);
  if (!is_listed(tag.type, " point multipoint ")) {
    return std::nullopt;
  }
  WktPoints points;
  if (text.size() == 5 && is_empty_geometry(text)) {
    return points;
  }
  if (!text.ends_with(')') || !take(text, "(")) {
    return std::nullopt;
  }
  text.remove_suffix(1);
  do {
    std::string_view member = trimmed(take_while(text, [](char c) { return c != ','; }));
    if (member.ends_with(')') && take(member, "(")) {  // Those of a multipoint may have brackets.
      member.remove_suffix(1);
    }
    std::size_t count = 0;
    for (; !(member = trimmed(member)).empty(); ++count) {
      const auto value =
          parse_number(take_while(member, [](char c) { return c != ' ' && c != '\t'; }));
      if (!value || count == 4) {
        return std::nullopt;
      }
      points.coordinates.push_back(*value);
    }
    const std::size_t dim = count - (count == 4 || (tag.has_measure && count > 0) ? 1 : 0);
    if (dim < 2 || (points.dim != 0 && dim != points.dim)) {
      return std::nullopt;
    }
    points.dim = dim;
    points.coordinates.resize(points.coordinates.size() - (count - dim));
  } while (tag.type == "multipoint" && take(text, ","));
  return text.empty() ? std::optional(points) : std::nullopt;
}

Polygon parse_wkt_polygons(std::string_view text) {
  // Versions of GEOS differ on Z and M, but all take further numbers under the plain type.
  std::string plain;
  while (!text.empty()) {
    std::string_view rest = text;
    if (const WktTag tag = is_letter(text[0]) ? take_tag(rest) : WktTag{};
        is_listed(tag.type, " polygon multipolygon geometrycollection ")) {
      plain += tag.type + " ";
      text = rest;
    } else {
      plain += take_while(text, is_letter);
      plain += take_while(text, [](char c) { return !is_letter(c); });
    }
  }
  return Polygon::from_wkt(plain);
}

}  // namespace cornerstat::cli
