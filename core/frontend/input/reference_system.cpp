#include "frontend/input/reference_system.hpp"

#include <algorithm>
#include <array>
#include <numbers>

namespace cornerstat::frontend {
namespace {

using Ring = Polygon::Ring;
using Vertex = Polygon::Vertex;

constexpr double degree = std::numbers::pi / 180;

template <class Visit>
void for_each_ring(std::vector<Polygon::Part>& parts, Visit visit) {
  for (Polygon::Part& part : parts) {
    visit(part.boundary);
    std::ranges::for_each(part.holes, visit);
  }
}

/// The same meridian, within half a turn of another.
double longitude_near(double longitude, double other) {
  return longitude + 360 * std::round((other - longitude) / 360);
}

/// Cuts each edge into equal pieces, unless it is no more than `slack` pieces over a whole number.
Ring in_pieces(const Ring& ring, double longest, double slack) {
  Ring cut;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const auto& [from, to] = std::pair{ring[i], ring[(i + 1) % ring.size()]};
    const double length = std::hypot(to[0] - from[0], to[1] - from[1]);
    const int pieces = 1 + static_cast<int>(length / longest - slack);
    for (int piece = 0; piece < pieces; ++piece) {
      const double share = static_cast<double>(piece) / pieces;
      cut.push_back({std::lerp(from[0], to[0], share), std::lerp(from[1], to[1], share)});
    }
  }
  return cut;
}

/// Adds the places strictly between two. In pieces of 0.01° they are off by centimetres.
void add_arc(Vertex from, Vertex to, Ring& ring) {
  if (std::abs(from[1]) == 90 || std::abs(to[1]) == 90) {  // Along the other end's meridian.
    ring.push_back(std::abs(to[1]) == 90 ? Vertex{from[0], to[1]} : Vertex{to[0], from[1]});
    return;
  }
  // Neighbours run along their border in opposite directions. Unless both get the same places to
  // the last bit, their union has slivers, whose sides cross on the map.
  const bool is_reversed = to < from;
  if (is_reversed) {
    std::swap(from, to);
  }
  const auto before = std::ssize(ring);
  // With the first on the prime meridian, the arc is the shadow of their chord.
  const double east = (to[0] - from[0]) * degree;
  const std::array a{std::cos(from[1] * degree), 0.0, std::sin(from[1] * degree)};
  const std::array b{std::cos(to[1] * degree) * std::cos(east),
                     std::cos(to[1] * degree) * std::sin(east), std::sin(to[1] * degree)};
  const double pieces = std::ceil(std::hypot(to[0] - from[0], to[1] - from[1]) / 0.01);
  const double angle = 2 * std::asin(std::hypot(a[0] - b[0], b[1], a[2] - b[2]) / 2);
  for (int piece = 1; piece < pieces; ++piece) {
    const double back = std::sin(angle * (1 - piece / pieces));
    const double on = std::sin(angle * piece / pieces);
    const double x = back * a[0] + on * b[0];
    ring.push_back({from[0] + std::atan2(on * b[1], x) / degree,
                    std::atan2(back * a[2] + on * b[2], std::hypot(x, on * b[1])) / degree});
  }
  if (is_reversed) {
    std::reverse(ring.begin() + before, ring.end());
  }
}

Ring along_great_circles(const Ring& given) {
  Ring ring(given.begin(), given.begin() + (given.empty() ? 0 : 1));
  double northing = 0;
  for (std::size_t i = 0; i < given.size(); ++i) {
    const Vertex from = ring.back();
    Vertex to = given[(i + 1) % given.size()];
    if (!could_be_degrees(to[0], to[1]) || std::isnan(from[0] + from[1] + to[0] + to[1])) {
      return given;  // To be refused as off the globe.
    }
    // Half or all the way round there is no shortest arc, so the edge stays as it is written.
    const double east = to[0] - given[i][0];
    const bool is_arc = std::fmod(east, 180) != 0;
    to[0] = longitude_near(to[0], is_arc ? from[0] : from[0] + east);
    if (is_arc && (from[1] != 0 || to[1] != 0)) {
      add_arc(from, to, ring);
    }
    northing += std::abs(to[0] - from[0]) * (from[1] + to[1]);
    ring.push_back(to);
  }
  if (!ring.empty() && std::abs(ring.back()[0] - ring[0][0]) > 180) {  // It goes round a pole.
    const double pole = std::copysign(90, northing);
    ring.insert(ring.end(), {{ring.back()[0], pole}, {ring[0][0], pole}});
  }
  return ring;
}

bool move_polygons(std::vector<std::vector<Polygon::Part>>& polygons, double longest, double slack,
                   const Crs& from, const Crs& to, const Transform& transform) {
  Ring all;
  for (auto& parts : polygons) {
    for_each_ring(parts, [&](Ring& ring) {
      ring = in_pieces(ring, longest, slack);
      all.insert(all.end(), ring.begin(), ring.end());
    });
  }
  if (!transform(all, from, to)) {
    return false;
  }
  auto moved = all.begin();
  for (auto& parts : polygons) {
    const auto first = moved;
    for_each_ring(parts, [&](Ring& ring) {
      for (Vertex& vertex : ring) {
        vertex = *moved++;
        if (to.kind == Crs::Kind::geographic) {  // Longitudes must not jump at 180°.
          vertex[0] = longitude_near(vertex[0], (*first)[0]);
        }
      }
    });
  }
  return true;
}

}  // namespace

bool could_be_degrees(PointsView points) {
  bool could = points.dim() >= 2;
  for (std::size_t i = 0; could && i < points.size(); ++i) {
    could = could_be_degrees(points(i, 0), points(i, 1));
  }
  return could;
}

std::optional<std::vector<Polygon::Part>> reprojected(const Polygon& polygon, const Crs& from,
                                                      const Crs& to, const Transform& transform,
                                                      Interface interface) {
  if (from.definition == to.definition) {
    return {};
  }
  // Straight edges bend in another system, so they are cut first. A seed's draws follow the
  // vertices, so each interface keeps the cuts that it was released with.
  const double width = polygon.bounds().upper()[0] - polygon.bounds().lower()[0];
  const double height = polygon.bounds().upper()[1] - polygon.bounds().lower()[1];
  const bool is_command = interface == Interface::command;
  const double longest =
      is_command ? std::hypot(width, height) / 500 : std::max(width, height) / 200;
  const double slack = is_command ? 0 : (interface == Interface::r ? 0.01 : 2e-14);
  std::vector polygons(1, polygon.parts());
  if (!move_polygons(polygons, longest, slack, from, to, transform)) {
    return {};
  }
  for_each_ring(polygons[0], [](const Ring& ring) {
    if (std::ranges::any_of(ring, [](Vertex v) { return !std::isfinite(v[0] + v[1]); })) {
      throw InputError("the window lies outside the points' reference system; check both systems");
    }
  });
  return polygons[0];
}

void reproject_all(std::vector<std::vector<Polygon::Part>>& polygons, double longest_edge,
                   const Crs& from, const Crs& to, const Transform& transform) {
  move_polygons(polygons, longest_edge, 0, from, to, transform);
}

std::vector<Polygon::Part> along_great_circles(std::vector<Polygon::Part> parts) {
  for_each_ring(parts, [](Ring& ring) { ring = along_great_circles(ring); });
  for (Polygon::Part& part : parts) {
    for (Ring& hole : part.holes) {
      if (!hole.empty() && !part.boundary.empty()) {
        const double middle = std::ranges::min(part.boundary)[0] + 180;
        const double shift = longitude_near(hole[0][0], middle) - hole[0][0];
        std::ranges::for_each(hole, [shift](Vertex& vertex) { vertex[0] += shift; });
      }
    }
  }
  return parts;
}

}  // namespace cornerstat::frontend
