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

[[noreturn]] void reject_system(const Crs& crs, const std::string& file, bool is_window) {
  throw InputError(fmt::format("{}: the reference system '{}' is unknown. {}", file,
                               shortened(crs.definition),
                               is_window ? "Correct it, or remove it (for a shapefile, its .prj) "
                                           "if the window is in the points' system."
                                         : "Give --crs as planar, lonlat or EPSG:NUMBER."));
}

/// GDAL's catch-all parser also opens files and URLs, so it gets nothing but a URN made here.
Gdal::Owned system_of(const Crs& crs, const std::string& file, bool is_window = false) {
  const Gdal& gdal = gdal_for(file);
  auto system = gdal.own(gdal.call("OSRNewSpatialReference", nullptr), "OSRRelease");
  std::string definition = crs.definition.empty() ? "EPSG:4326" : crs.definition;
  char* text = definition.data();
  auto code = code_of(definition);
  const int status =
      code ? gdal.call<int>("OSRSetFromUserInput", system.get(),
                            ("urn:ogc:def:crs:" + code->insert(code->find(':'), ":")).c_str())
           : gdal.call<int>("OSRImportFromWkt", system.get(), &text);
  static_cast<void>(gdal.take_failure());
  if (status != 0) {
    reject_system(crs, file, is_window);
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

std::optional<std::string> code_of(std::string_view name) {
  // A version may stand between the two, and is short or has a point. Well-known text has brackets.
  std::string authority;
  for (std::string_view rest = name.find('[') == std::string_view::npos ? name.substr(0, 400) : "";
       !rest.empty();) {
    std::string part(
        take_while(rest, [](char c) { return is_letter(c) || is_digit(c) || c == '.'; }));
    std::ranges::transform(part, part.begin(),
                           [](char c) { return is_letter(c) ? static_cast<char>(c & ~' ') : c; });
    const bool is_code = part.find('.') == std::string::npos && part.size() > 3 &&
                         (is_digit(part[0]) || part.starts_with("CRS"));
    if (!authority.empty() && is_code) {
      return authority + ":" + (part == "CRS84H" ? "CRS84" : part);
    }
    if (is_listed(part, " EPSG ESRI OGC ")) {
      authority = part;
    }
    rest.remove_prefix(rest.empty() ? 0 : 1);
  }
  return std::nullopt;
}

Crs resolved(Crs crs, const std::string& file, bool is_window) {
  if (crs.kind != Crs::Kind::named) {
    return crs;
  }
  if (is_listed(code_of(crs.definition).value_or(""), " EPSG:4326 OGC:CRS84 ")) {
    return {.kind = Crs::Kind::geographic};
  }
  const Gdal& gdal = gdal_for(file);
  const auto system = system_of(crs, file, is_window);
  if (gdal.call<int>("OSRIsGeographic", system.get()) != 0) {
    if (std::abs(gdal.call<double>("OSRGetAngularUnits", system.get(), nullptr) * 180 -
                 std::numbers::pi) > 1e-6) {
      throw InputError(file + ": its angles are not in degrees. Convert it to EPSG:4326 first.");
    }
    return {.kind = Crs::Kind::geographic, .definition = crs.definition};
  }
  const bool is_projection = gdal.call<int>("OSRIsProjected", system.get()) != 0;
  if (!is_projection && gdal.call<int>("OSRIsVertical", system.get()) != 0 &&
      gdal.call<int>("OSRIsCompound", system.get()) == 0) {
    reject_system(crs, file, is_window);  // Heights say nothing of x and y.
  }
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
