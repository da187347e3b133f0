#include <cmath>

#include "read/features.hpp"

namespace cornerstat::cli {
namespace {

/// Whether some parts end at 180° and others start at -180°, as GeoJSON asks of an outline there.
bool is_cut_at_meridian(const std::vector<Polygon::Part>& parts) {
  bool has_east = false;
  bool has_west = false;
  for (const Polygon::Part& part : parts) {
    if (part.boundary.empty() || !std::ranges::all_of(part.boundary, [](Polygon::Vertex v) {
          return could_be_degrees(v[0], v[1]);
        })) {
      return false;
    }
    const auto [first, last] = std::ranges::minmax(part.boundary);
    has_east |= first[0] > 0 && last[0] == 180;
    has_west |= first[0] == -180 && last[0] < 0;
  }
  return has_east && has_west;
}

}  // namespace

Centre centre_of(const std::vector<Polygon::Part>& parts) {
  const bool is_cut = parts.size() > 1 && is_cut_at_meridian(parts);
  const auto unwound = [is_cut](double x) { return is_cut ? std::remainder(x, 360) : x; };
  // Sums over triangles with a corner at the first vertex, so that large offsets cost no digits.
  std::optional<Polygon::Vertex> origin;
  Polygon::Vertex moment{};
  Polygon::Vertex sum{};
  double area = 0;
  double vertices = 0;
  const auto add = [&](const Polygon::Ring& ring, double sign) {
    Polygon::Vertex ring_moment{};
    double ring_area = 0;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const auto [x0, y0] = *(origin = origin.value_or(ring[i]));
      const Polygon::Vertex next = ring[(i + 1) % ring.size()];
      const Polygon::Vertex a{unwound(ring[i][0] - x0), ring[i][1] - y0};
      const Polygon::Vertex b{unwound(next[0] - x0), next[1] - y0};
      const double triangle = (a[0] * b[1] - b[0] * a[1]) / 2;
      ring_area += triangle;
      ring_moment = {ring_moment[0] + triangle * (a[0] + b[0]) / 3,
                     ring_moment[1] + triangle * (a[1] + b[1]) / 3};
      sum = {sum[0] + a[0], sum[1] + a[1]};
      ++vertices;
    }
    sign *= ring_area < 0 ? -1 : 1;  // Rings may run either way.
    area += sign * ring_area;
    moment = {moment[0] + sign * ring_moment[0], moment[1] + sign * ring_moment[1]};
  };
  for (const Polygon::Part& part : parts) {
    add(part.boundary, 1);
    for (const Polygon::Ring& hole : part.holes) {
      add(hole, -1);
    }
  }
  if (!origin) {
    return {{std::nan(""), std::nan("")}};
  }
  // The area of vertices on a line is only rounding.
  const bool has_area = area > 1e-12 * (sum[0] * sum[0] + sum[1] * sum[1]) / (vertices * vertices);
  const auto [x, y] = has_area ? Polygon::Vertex{moment[0] / area, moment[1] / area}
                               : Polygon::Vertex{sum[0] / vertices, sum[1] / vertices};
  return {{unwound((*origin)[0] + x), (*origin)[1] + y}, area};
}

}  // namespace cornerstat::cli
