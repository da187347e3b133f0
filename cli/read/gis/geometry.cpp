#include <array>

#include "read/gis/layer.hpp"

namespace cornerstat::cli {

void add_geometry(const Gdal& gdal, void* geometry, Feature& feature) {
  using enum Geometry;
  if (geometry == nullptr || gdal.call<int>("OGR_G_IsEmpty", geometry) != 0) {
    return;
  }
  if (gdal.call<int>("OGR_G_HasCurveGeometry", geometry, 0) != 0) {
    constexpr double degrees_per_piece = 0.1;
    const auto straight =
        gdal.own(gdal.call("OGR_G_GetLinearGeometry", geometry, degrees_per_piece, nullptr),
                 "OGR_G_DestroyGeometry");
    add_geometry(gdal, straight.get(), feature);
    return;
  }
  const auto type =
      gdal.call<Geometry>("OGR_GT_Flatten", gdal.call<unsigned>("OGR_G_GetGeometryType", geometry));
  const auto position = [&](void* of, int index) {
    std::array<double, 3> xyz{};
    gdal.call<void>("OGR_G_GetPoint", of, index, xyz.data(), &xyz[1], &xyz[2]);
    return xyz;
  };
  if (type == point) {
    const auto xyz = position(geometry, 0);
    feature.points.emplace_back(
        xyz.begin(), xyz.begin() + (gdal.call<int>("OGR_G_Is3D", geometry) != 0 ? 3 : 2));
    return;
  }
  if (type != polygon && type != multi_point && type != multi_polygon && type != collection) {
    feature.has_lines = true;
    return;
  }
  for (int k = 0; k < gdal.call<int>("OGR_G_GetGeometryCount", geometry); ++k) {
    void* member = gdal.call("OGR_G_GetGeometryRef", geometry, k);
    if (type != polygon) {
      add_geometry(gdal, member, feature);
      continue;
    }
    Polygon::Ring& ring = k == 0 ? feature.polygons.emplace_back().boundary
                                 : feature.polygons.back().holes.emplace_back();
    for (int i = 0; i < gdal.call<int>("OGR_G_GetPointCount", member); ++i) {
      const auto [x, y, z] = position(member, i);
      ring.push_back({x, y});
    }
  }
}

}  // namespace cornerstat::cli
