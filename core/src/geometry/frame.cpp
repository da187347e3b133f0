#include "geometry/frame.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"

namespace cornerstat::detail {
namespace {

/// Points per task: few enough to stay in cache while each axis is read in turn.
std::size_t block_size(PointsView points) { return (std::size_t{1} << 16) / points.dim(); }

struct Extent {
  double lower = std::numeric_limits<double>::infinity();
  double upper = -std::numeric_limits<double>::infinity();
  bool has_nan = false;

  void include(const Extent& other) {
    lower = std::min(lower, other.lower);
    upper = std::max(upper, other.upper);
    has_nan |= other.has_nan;
  }

  [[nodiscard]] bool finite() const {
    return !has_nan && std::isfinite(lower) && std::isfinite(upper);
  }
};

/// Two points a step, since each comparison waits for the one before.
Extent extent_of(PointsView points, std::size_t axis, std::size_t first, std::size_t end) {
  Extent extent;
  for (std::size_t i = first; i < end; i += 2) {
    const double a = points(i, axis);
    const double b = points(std::min(i + 1, end - 1), axis);
    extent.include({std::min(a, b), std::max(a, b), std::isunordered(a, b)});
  }
  return extent;
}

std::vector<Extent> axis_extents(PointsView points, Work work) {
  const std::size_t dim = points.dim();
  const std::size_t block = block_size(points);
  const std::size_t blocks = ceil_div(points.size(), block);
  std::vector<Extent> extents(blocks * dim);
  work.parallel_for(blocks, [&](std::size_t b) {
    const std::size_t end = std::min(points.size(), (b + 1) * block);
    for (std::size_t k = 0; k < dim; ++k) {
      extents[b * dim + k] = extent_of(points, k, b * block, end);
    }
    work.advance(0);
  });
  for (std::size_t index = dim; index < extents.size(); ++index) {
    extents[index % dim].include(extents[index]);
  }
  extents.resize(dim);
  return extents;
}

/// The slow pass, for once a fault is known to exist.
template <class IsFaulty>
PointError::Fault locate(PointsView points, PointError::Kind kind, IsFaulty is_faulty) {
  PointError::Fault fault{.kind = kind};
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t k = 0; k < points.dim(); ++k) {
      if (is_faulty(points(i, k), k)) {
        if (fault.count++ == 0) {
          fault.point = i;
          fault.axis = k;
        }
        break;
      }
    }
  }
  return fault;
}

[[noreturn]] void reject_not_finite(PointsView points) {
  const auto fault = locate(points, PointError::Kind::not_finite,
                            [](double x, std::size_t /*axis*/) { return !std::isfinite(x); });
  throw PointError(
      fmt::format("point {} has the coordinate {} on axis {} ({} in all are not finite); correct "
                  "or remove such points",
                  fault.point + 1, points(fault.point, fault.axis), fault.axis + 1, fault.count),
      fault);
}

[[noreturn]] void reject_outside(PointsView points, const Box& box) {
  const auto fault = locate(points, PointError::Kind::outside_window, [&](double x, std::size_t k) {
    return x < box.lower()[k] || x > box.upper()[k];
  });
  throw PointError(fmt::format("point {} is at {} on axis {}, outside the window {}:{} ({} in all "
                               "are outside); check the window",
                               fault.point + 1, points(fault.point, fault.axis), fault.axis + 1,
                               box.lower()[fault.axis], box.upper()[fault.axis], fault.count),
                   fault);
}

Box bounding_box(const std::vector<Extent>& extents) {
  std::vector<double> lower;
  std::vector<double> upper;
  for (const Extent& extent : extents) {
    if (extent.lower == extent.upper) {
      throw ConstantAxisError(
          fmt::format("every point is at {} on axis {}, so the data's bounds are an empty window; "
                      "give the window, or leave that axis out",
                      extent.lower, lower.size() + 1),
          lower.size());
    }
    lower.push_back(extent.lower);
    upper.push_back(extent.upper);
  }
  return {std::move(lower), std::move(upper)};
}

void check_inside(PointsView points, const Window& window, Work work) {
  const std::size_t block = block_size(points);
  std::vector<PointError::Fault> faults(ceil_div(points.size(), block));
  work.parallel_for(faults.size(), [&](std::size_t b) {
    for (std::size_t i = b * block; i < std::min(points.size(), (b + 1) * block); ++i) {
      if (!window.contains(points, i) && faults[b].count++ == 0) {
        faults[b].point = i;
      }
    }
    work.advance(0);
  });
  PointError::Fault fault{.kind = PointError::Kind::outside_window};
  for (const auto& found : faults) {
    fault.point = fault.count == 0 ? found.point : fault.point;
    fault.count += found.count;
  }
  if (fault.count > 0) {
    std::vector<double> place(points.dim());
    for (std::size_t k = 0; k < place.size(); ++k) {
      place[k] = points(fault.point, k);
    }
    throw PointError(
        fmt::format("point {} is at ({}), outside the window{} ({} in all are outside); check the "
                    "window",
                    fault.point + 1, fmt::join(place, ", "),
                    window.intensity() ? " or where the intensity is 0" : "", fault.count),
        fault);
  }
}

Box checked_box(PointsView points, const Window& window, Work work) {
  const std::optional<Box>& given = window.box();
  checked_dim(points.dim());
  if (points.size() == 0) {
    throw InputError("there are no points; at least one is needed");
  }
  if (given) {
    check_window_dim(*given, points.dim());
  }
  const auto extents = axis_extents(points, work);
  if (!std::ranges::all_of(extents, &Extent::finite)) {
    reject_not_finite(points);
  }
  if (!given) {
    return bounding_box(extents);
  }
  if (!is_box(window)) {
    check_inside(points, window, work);
  }
  for (std::size_t k = 0; k < points.dim(); ++k) {
    if (extents[k].lower < given->lower()[k] || extents[k].upper > given->upper()[k]) {
      reject_outside(points, *given);
    }
  }
  return *given;
}

}  // namespace

WindowSummary bounds_of(std::span<const std::optional<Window>> windows, PointsView points) {
  WindowSummary all;
  for (const auto& window : windows) {
    if (window && window->box()) {
      const Box& box = *window->box();
      all.lower.resize(box.dim(), HUGE_VAL);
      all.upper.resize(box.dim(), -HUGE_VAL);
      std::ranges::transform(all.lower, box.lower(), all.lower.begin(), std::ranges::min);
      std::ranges::transform(all.upper, box.upper(), all.upper.begin(), std::ranges::max);
      all.intensity = window->intensity();
    }
  }
  return all.lower.empty() ? bounds_of(points) : all;
}

void require_even(const Window& window, std::string_view operation) {
  if (window.intensity()) {
    throw InputError(fmt::format("{} cannot allow for an intensity; leave that out", operation));
  }
}

void require_box(const Window& window, std::string_view operation, std::string_view remedy) {
  require_even(window, operation);
  if (!is_box(window)) {
    throw InputError(fmt::format("{} is known for boxes only, and this window is a polygon; {}",
                                 operation, remedy));
  }
}

WindowSummary bounds_of(PointsView points) {
  WindowSummary bounds{.estimated = true};
  for (std::size_t k = 0; k < points.dim(); ++k) {
    const Extent extent = extent_of(points, k, 0, points.size());
    bounds.lower.push_back(extent.lower);
    bounds.upper.push_back(extent.upper);
  }
  return bounds;
}

Frame::Frame(PointsView points, const Window& window, Work work)
    : window_(window),
      box_(checked_box(points, window, work)),
      bounds_from_(window.estimated() ? points.size() : 0) {}

Frame::Frame(const Window& window, std::size_t dim, std::size_t bounds_from)
    : window_(window),
      box_(window.estimated() ? Box::unit(dim) : *window.box()),
      bounds_from_(window.estimated() ? bounds_from : 0) {
  check_window_dim(box_, dim);
}

WindowSummary Frame::summary() const {
  return {box_.lower(), box_.upper(), window_.estimated(), window_.polygon(), window_.intensity()};
}

Columns Frame::to_unit_cube(PointsView points, Work work) const {
  Columns unit(points.size(), points.dim());
  const std::size_t block = block_size(points);
  work.parallel_for(ceil_div(points.size(), block), [&](std::size_t b) {
    const std::size_t end = std::min(points.size(), (b + 1) * block);
    for (std::size_t k = 0; k < points.dim(); ++k) {
      const double lower = box_.lower()[k];
      const double width = box_.upper()[k] - lower;
      double* out = unit.axis(k);
      for (std::size_t i = b * block; i < end; ++i) {
        out[i] = points(i, k);
      }
      // Apart from the copy, this is done in vectors. Dividing maps the upper edge to exactly 1,
      // and adding 0 turns -0 into 0.
      for (std::size_t i = b * block; i < end; ++i) {
        out[i] = (out[i] - lower) / width + 0.0;
      }
    }
    work.advance(0);
  });
  return unit;
}

}  // namespace cornerstat::detail
