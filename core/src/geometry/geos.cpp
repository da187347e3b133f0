#include "geometry/geos.hpp"

#define GEOS_USE_ONLY_R_API
#include <fmt/format.h>
#include <geos_c.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <string>

#include "cornerstat/error.hpp"
#include "geometry/outline.hpp"

namespace cornerstat::detail {
namespace {

using Ring = Polygon::Ring;

std::string name_among(std::string_view noun, std::size_t index, std::size_t count) {
  return count == 1 ? "the polygon" : fmt::format("{} {}", noun, index + 1);
}

/// A GEOS context, which one thread may use, and conversions within it.
class Geos {
 public:
  Geos() : context_(GEOS_init_r()) {
    const auto keep = [](const char* text, void* to) { *static_cast<std::string*>(to) = text; };
    GEOSContext_setErrorMessageHandler_r(context_, keep, &last_error_);
  }
  Geos(const Geos&) = delete;
  Geos& operator=(const Geos&) = delete;
  ~Geos() { GEOS_finish_r(context_); }

  operator GEOSContextHandle_t() const { return context_; }

  template <auto destroy>
  struct Destroy {
    GEOSContextHandle_t context;
    void operator()(auto* object) const { destroy(context, object); }
  };
  using Geometry = std::unique_ptr<GEOSGeometry, Destroy<GEOSGeom_destroy_r>>;

  /// Takes a new object from GEOS, which returns null for a failure.
  template <auto destroy = GEOSGeom_destroy_r, class Object>
  std::unique_ptr<Object, Destroy<destroy>> own(Object* object) const {
    if (object == nullptr) {
      throw InputError(fmt::format("the polygon cannot be used ({})", last_error_));
    }
    return {object, {context_}};
  }

  /// `name` is for messages.
  [[nodiscard]] Geometry ring(Ring vertices, const std::string& name) const {
    const auto bad =
        std::ranges::find_if(vertices, [](auto v) { return !std::isfinite(v[0] + v[1]); });
    if (bad != vertices.end()) {
      throw InputError(fmt::format("vertex {} of {} is not finite; correct or remove it",
                                   bad - vertices.begin() + 1, name));
    }
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    if (!vertices.empty() && vertices.front() != vertices.back()) {
      vertices.push_back(vertices.front());
    }
    if (vertices.size() < 4) {
      throw InputError(fmt::format("{} is empty: it needs at least 3 different vertices", name));
    }
    return own(GEOSGeom_createLinearRing_r(
        context_, GEOSCoordSeq_copyFromBuffer_r(context_, vertices[0].data(),
                                                static_cast<unsigned>(vertices.size()), 0, 0)));
  }

  [[nodiscard]] Geometry valid_polygon(const Polygon::Part& part, const std::string& name) const {
    Geometry boundary = ring(part.boundary, name);
    std::vector<Geometry> holes;
    for (const Ring& hole : part.holes) {
      holes.push_back(ring(hole, fmt::format("hole {} of {}", holes.size() + 1, name)));
    }
    auto released = release(holes);
    Geometry polygon = own(GEOSGeom_createPolygon_r(context_, boundary.release(), released.data(),
                                                    static_cast<unsigned>(released.size())));

    // Outlines traced from pixels often touch themselves at a corner, which does no harm.
    char* reason = nullptr;
    GEOSGeometry* place = nullptr;
    if (GEOSisValidDetail_r(context_, polygon.get(), GEOSVALID_ALLOW_SELFTOUCHING_RING_FORMING_HOLE,
                            &reason, &place) != 1) {
      const std::string why = own<GEOSFree_r>(reason).get();
      const Geometry point = own(place);
      double x = 0;
      double y = 0;
      GEOSGeomGetX_r(context_, point.get(), &x);
      GEOSGeomGetY_r(context_, point.get(), &y);
      const bool crosses = why.find("ntersection") != std::string::npos;
      throw InputError(
          fmt::format("{} {} at ({:.10g}, {:.10g}); {}", name,
                      crosses ? "crosses itself" : fmt::format("is not valid ({})", why), x, y,
                      crosses ? "list the vertices in order around the edge, or repair it in a GIS"
                              : "repair it in a GIS"));
    }
    return polygon;
  }

  static std::vector<GEOSGeometry*> release(std::vector<Geometry>& geometries) {
    std::vector<GEOSGeometry*> released(geometries.size());
    std::ranges::transform(geometries, released.begin(), [](Geometry& g) { return g.release(); });
    return released;
  }

  [[nodiscard]] Geometry collection(const Parts& parts) const {
    std::vector<Geometry> polygons;
    for (const auto& part : parts) {
      polygons.push_back(valid_polygon(part, name_among("polygon", polygons.size(), parts.size())));
    }
    auto released = release(polygons);
    return own(GEOSGeom_createCollection_r(context_, GEOS_MULTIPOLYGON, released.data(),
                                           static_cast<unsigned>(released.size())));
  }

  /// Points and lines are an error, unless it `skips_lines`.
  void append_parts(const GEOSGeometry* geometry, Parts& parts, bool skips_lines = false) const {
    const int type = GEOSGeomTypeId_r(context_, geometry);
    if (GEOSisEmpty_r(context_, geometry) == 1) {
      return;
    }
    if (type == GEOS_POLYGON) {
      parts.push_back({.boundary = vertices(GEOSGetExteriorRing_r(context_, geometry))});
      for (int k = 0; k < GEOSGetNumInteriorRings_r(context_, geometry); ++k) {
        parts.back().holes.push_back(vertices(GEOSGetInteriorRingN_r(context_, geometry, k)));
      }
    } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
      for (int k = 0; k < GEOSGetNumGeometries_r(context_, geometry); ++k) {
        append_parts(GEOSGetGeometryN_r(context_, geometry, k), parts, skips_lines);
      }
    } else if (!skips_lines) {
      throw InputError(fmt::format("a {} has no area; a window needs polygons",
                                   own<GEOSFree_r>(GEOSGeomType_r(context_, geometry)).get()));
    }
  }

 private:
  [[nodiscard]] Ring vertices(const GEOSGeometry* ring) const {
    Ring copy(GEOSGeomGetNumPoints_r(context_, ring));
    if (!copy.empty()) {
      GEOSCoordSeq_copyToBuffer_r(context_, GEOSGeom_getCoordSeq_r(context_, ring), copy[0].data(),
                                  0, 0);
      copy.pop_back();
    }
    return copy;
  }

  GEOSContextHandle_t context_;
  std::string last_error_;
};

/// Repeats each ring's first vertex at its end, which GEOS insists on and people leave out.
std::string with_closed_rings(std::string_view text) {
  std::string closed;
  std::size_t open = std::string_view::npos;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == ')' && open != std::string_view::npos) {
      const std::string_view ring = text.substr(open + 1, i - open - 1);
      if (const std::size_t comma = ring.find(','); comma != std::string_view::npos) {
        closed.append(",").append(ring.substr(0, comma));
      }
    }
    if (text[i] == '(' || text[i] == ')') {
      open = text[i] == '(' ? i : std::string_view::npos;
    }
    closed += text[i];
  }
  return closed;
}

/// The length of the first geometry: up to the bracket that closes it, or the word EMPTY.
std::size_t geometry_length(std::string_view text) {
  constexpr int max_depth = 32;  // GEOS parses by recursion.
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += text[i] == '(' ? 1 : 0;
    if (depth > max_depth) {
      throw InputError(fmt::format("the brackets nest deeper than the limit of {}", max_depth));
    }
    if ((text[i] == ')' && --depth <= 0) ||
        (depth == 0 && text.substr(0, i + 1).ends_with("EMPTY"))) {
      return i + 1;
    }
  }
  return text.size();
}

}  // namespace

Parts valid_union(const Parts& parts) {
  if (parts.empty()) {
    throw InputError("the polygon is empty; give at least one ring");
  }
  const Geos geos;
  auto all = geos.collection(parts);
  if (parts.size() > 1 &&
      GEOSisValidDetail_r(geos, all.get(), GEOSVALID_ALLOW_SELFTOUCHING_RING_FORMING_HOLE, nullptr,
                          nullptr) != 1) {
    all = geos.own(GEOSUnaryUnion_r(geos, all.get()));
  }
  Parts separate;
  geos.append_parts(all.get(), separate);
  return separate;
}

void clip_each(const std::vector<Parts*>& shapes, const Parts& region) {
  const Geos geos;
  // Overlays cannot take the rings that touch themselves, which pixels give.
  const auto strictly_valid = [&](const Parts& parts) {
    return geos.own(GEOSMakeValid_r(geos, geos.collection(parts).get()));
  };
  const auto whole = strictly_valid(region);
  const auto prepared = geos.own<GEOSPreparedGeom_destroy_r>(GEOSPrepare_r(geos, whole.get()));
  for (Parts* shape : shapes) {
    const auto own = strictly_valid(*shape);
    if (GEOSPreparedCovers_r(geos, prepared.get(), own.get()) != 1) {
      Parts inside;
      geos.append_parts(geos.own(GEOSIntersection_r(geos, own.get(), whole.get())).get(), inside,
                        true);
      if (!inside.empty()) {
        *shape = Outline(std::move(inside)).parts();  // Which turns the rings the right way.
      }
    }
  }
}

Parts nest_rings(const std::vector<Ring>& rings) {
  const Geos geos;
  struct Filled {
    Geos::Geometry polygon;
    std::unique_ptr<const GEOSPreparedGeometry, Geos::Destroy<GEOSPreparedGeom_destroy_r>> prepared;
    double area = 0;
  };
  std::vector<Filled> filled;
  for (const Ring& ring : rings) {
    auto polygon =
        geos.valid_polygon({.boundary = ring}, name_among("ring", filled.size(), rings.size()));
    auto prepared = geos.own<GEOSPreparedGeom_destroy_r>(GEOSPrepare_r(geos, polygon.get()));
    filled.push_back({std::move(polygon), std::move(prepared)});
    GEOSArea_r(geos, filled.back().polygon.get(), &filled.back().area);
  }
  std::vector<std::size_t> order(rings.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t k) { return filled[k].area; });

  Parts parts;
  constexpr std::size_t a_hole = ~std::size_t{0};
  std::vector<std::size_t> part_of(rings.size(), a_hole);
  for (auto ring = order.begin(); ring != order.end(); ++ring) {
    const auto parent =
        std::find_if(std::reverse_iterator(ring), order.rend(), [&](std::size_t larger) {
          return filled[larger].area > filled[*ring].area &&
                 GEOSPreparedCovers_r(geos, filled[larger].prepared.get(),
                                      filled[*ring].polygon.get()) == 1;
        });
    if (parent != order.rend() && part_of[*parent] != a_hole) {
      parts[part_of[*parent]].holes.push_back(rings[*ring]);
    } else {
      part_of[*ring] = parts.size();
      parts.push_back({.boundary = rings[*ring]});
    }
  }
  return parts;
}

Parts parse_wkt(std::string_view text) {
  const Geos geos;
  const auto reader = geos.own<GEOSWKTReader_destroy_r>(GEOSWKTReader_create_r(geos));
  Parts parts;
  for (std::size_t count = 1;; ++count) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n,;")));
    if (text.empty()) {
      return parts;
    }
    const std::size_t length = geometry_length(text);
    try {
      const std::string closed = with_closed_rings(text.substr(0, length));
      geos.append_parts(geos.own(GEOSWKTReader_read_r(geos, reader.get(), closed.c_str())).get(),
                        parts);
    } catch (const InputError& error) {
      throw InputError(fmt::format("geometry {}: {}", count, error.what()));
    }
    text.remove_prefix(length);
  }
}

}  // namespace cornerstat::detail
