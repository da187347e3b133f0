#include "read/crs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "read/gdal.hpp"
#include "read/number.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

const Gdal& gdal_for(const std::string& file) {
  return Gdal::load(file + ": its reference system");
}

/// GDAL's catch-all parser also opens files and URLs, which a name from a file must never reach.
Gdal::Owned system_of(const Crs& crs, const std::string& file) {
  const Gdal& gdal = gdal_for(file);
  auto system = gdal.own(gdal.call("OSRNewSpatialReference", nullptr), "OSRRelease");
  std::string definition = crs.definition.empty() ? "EPSG:4326" : crs.definition;
  const std::string lower = lower_case(definition);
  const auto code = parse_number(std::string_view(lower).substr(lower.find_last_of(":/") + 1));
  char* text = definition.data();
  const bool is_code = lower.find("epsg") != std::string::npos && code && *code > 0 && *code < 1e9;
  const int status =
      is_code ? gdal.call<int>("OSRImportFromEPSG", system.get(), static_cast<int>(*code))
              : gdal.call<int>("OSRImportFromWkt", system.get(), &text);
  static_cast<void>(gdal.take_failure());
  if (status != 0) {
    throw InputError(fmt::format(
        "{}: the reference system '{}' is unknown. Give --crs as planar, lonlat or EPSG:NUMBER.",
        file, shortened(definition)));
  }
  constexpr int longitude_first = 0;
  gdal.call<void>("OSRSetAxisMappingStrategy", system.get(), longitude_first);
  return system;
}

}  // namespace

Crs parse_crs(const std::string& text) {
  if (text == "planar") {
    return {.kind = Crs::Kind::planar};
  }
  return text == "lonlat" ? Crs{.kind = Crs::Kind::geographic}
                          : Crs{.kind = Crs::Kind::named, .definition = text};
}

Crs resolved(Crs crs, const std::string& file) {
  if (crs.kind != Crs::Kind::named) {
    return crs;
  }
  if (is_listed(lower_case(crs.definition),
                " epsg:4326 urn:ogc:def:crs:epsg::4326 ogc:crs84 urn:ogc:def:crs:ogc:1.3:crs84 "
                "urn:ogc:def:crs:ogc::crs84 ")) {
    return {.kind = Crs::Kind::geographic};
  }
  const Gdal& gdal = gdal_for(file);
  const auto system = system_of(crs, file);
  if (gdal.call<int>("OSRIsGeographic", system.get()) != 0) {
    if (std::abs(gdal.call<double>("OSRGetAngularUnits", system.get(), nullptr) * 180 -
                 std::numbers::pi) > 1e-6) {
      throw InputError(file + ": its angles are not in degrees. Convert it to EPSG:4326 first.");
    }
    return {.kind = Crs::Kind::geographic, .definition = crs.definition};
  }
  const bool is_projection = gdal.call<int>("OSRIsProjected", system.get()) != 0;
  return {.kind = Crs::Kind::planar,
          .definition = is_projection ? crs.definition : "",
          .is_mercator =
              is_projection &&
              gdal.text("OSRGetAttrValue", system.get(), "PROJECTION", 0).starts_with("Mercator")};
}

bool transform_by_gdal(Polygon::Ring& vertices, const Crs& from, const Crs& to) {
  const std::string place = "--window";
  const Gdal& gdal = gdal_for(place);
  const auto source = system_of(from, place);
  const auto target = system_of(to, place);
  if (gdal.call<int>("OSRIsSame", source.get(), target.get()) != 0) {
    return false;
  }
  const auto transformation =
      gdal.own(gdal.call("OCTNewCoordinateTransformation", source.get(), target.get()),
               "OCTDestroyCoordinateTransformation");
  if (!transformation) {
    throw InputError(fmt::format(
        "cannot be brought into the points' reference system ({}); reproject it in a GIS",
        gdal.take_failure()));
  }
  std::vector<double> x;
  std::vector<double> y;
  for (const Polygon::Vertex& vertex : vertices) {
    x.push_back(vertex[0]);
    y.push_back(vertex[1]);
  }
  gdal.call<int>("OCTTransform", transformation.get(), static_cast<int>(x.size()), x.data(),
                 y.data(), nullptr);
  for (std::size_t i = 0; i < x.size(); ++i) {
    vertices[i] = {x[i], y[i]};
  }
  return true;
}

}  // namespace cornerstat::cli
