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

/// Straight edges bend in another system, so they are cut into pieces first.
Polygon::Ring transformed(const Polygon::Ring& ring, double longest_piece, void* transformation,
                          const std::string& file) {
  std::vector<double> x;
  std::vector<double> y;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const auto& [from, to] = std::pair{ring[i], ring[(i + 1) % ring.size()]};
    const int pieces =
        1 + static_cast<int>(std::hypot(to[0] - from[0], to[1] - from[1]) / longest_piece);
    for (int piece = 0; piece < pieces; ++piece) {
      x.push_back(std::lerp(from[0], to[0], static_cast<double>(piece) / pieces));
      y.push_back(std::lerp(from[1], to[1], static_cast<double>(piece) / pieces));
    }
  }
  gdal_for(file).call<int>("OCTTransform", transformation, static_cast<int>(x.size()), x.data(),
                           y.data(), nullptr);
  Polygon::Ring result;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!std::isfinite(x[i] + y[i])) {
      throw InputError(
          file +
          ": the window lies outside the points' reference system. Check both files' systems.");
    }
    result.push_back({x[i], y[i]});
  }
  return result;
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
  return {.kind = Crs::Kind::planar, .definition = is_projection ? crs.definition : ""};
}

bool is_mercator(const Crs& crs) {
  return crs.kind == Crs::Kind::planar && !crs.definition.empty() &&
         gdal_for("")
             .text("OSRGetAttrValue", system_of(crs, "").get(), "PROJECTION", 0)
             .starts_with("Mercator");
}

std::optional<Polygon> reprojected(const Polygon& polygon, const Crs& from, const Crs& to,
                                   const std::string& file) {
  if (from.definition == to.definition) {
    return std::nullopt;
  }
  const Gdal& gdal = gdal_for(file);
  const auto source = system_of(from, file);
  const auto target = system_of(to, file);
  if (gdal.call<int>("OSRIsSame", source.get(), target.get()) != 0) {
    return std::nullopt;
  }
  const auto transformation =
      gdal.own(gdal.call("OCTNewCoordinateTransformation", source.get(), target.get()),
               "OCTDestroyCoordinateTransformation");
  if (!transformation) {
    throw InputError(fmt::format(
        "{}: cannot be brought into the points' reference system ({}). Reproject it in a GIS.",
        file, gdal.take_failure()));
  }
  const Box& box = polygon.bounds();
  const double longest_piece =
      std::hypot(box.upper()[0] - box.lower()[0], box.upper()[1] - box.lower()[1]) / 500;
  std::optional<double> meridian;
  const auto change = [&](Polygon::Ring& ring) {
    ring = transformed(ring, longest_piece, transformation.get(), file);
    // A projected region may lie across 180°, where its longitudes must not jump.
    for (auto& vertex : ring) {
      meridian = meridian.value_or(vertex[0]);
      vertex[0] +=
          to.kind == Crs::Kind::geographic ? 360 * std::round((*meridian - vertex[0]) / 360) : 0;
    }
  };
  std::vector<Polygon::Part> parts = polygon.parts();
  for (auto& part : parts) {
    change(part.boundary);
    std::ranges::for_each(part.holes, change);
  }
  return in_place(file, [&] { return Polygon::from_parts(parts); });
}

}  // namespace cornerstat::cli
