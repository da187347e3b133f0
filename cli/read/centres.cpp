#include <cmath>

#include "read/features.hpp"

namespace cornerstat::cli {

Centre centre_of(const std::vector<Polygon::Part>& parts) {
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
      const Polygon::Vertex a{ring[i][0] - x0, ring[i][1] - y0};
      const Polygon::Vertex b{ring[(i + 1) % ring.size()][0] - x0,
                              ring[(i + 1) % ring.size()][1] - y0};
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
  return {{(*origin)[0] + x, (*origin)[1] + y}, area};
}

}  // namespace cornerstat::cli
