#include <fmt/format.h>

#include <array>
#include <set>

#include "frontend/input/sample.hpp"

// Points that are missing or outside the window: dropping them on request, or naming them.

namespace cornerstat::frontend {

/// It comes before any other dropping, which would move the positions.
void Sample::drop_unmarked() {
  const std::set<std::size_t> points(given_.unmarked.begin(), given_.unmarked.end());
  if (points.empty()) {
    return;
  }
  if (points.size() >= given_.view.size()) {
    refuse("every point lacks a label or a value. Choose other columns.");
  }
  given_.source.dropped_missing += points.size();
  given_.source.warnings.push_back(
      {"dropped", fmt::format("{} lacks a label or a value; dropped {} like that.",
                              given_.place_of(*points.begin()), counted(points.size(), "point"))});
  given_.drop({points.begin(), points.end()});
}

void Sample::drop_missing() {
  std::vector<std::size_t> missing;
  std::string first;
  for (std::size_t i = 0; i < given_.view.size(); ++i) {
    for (std::size_t k = 0; k < given_.view.dim(); ++k) {
      if (std::isnan(given_.view(i, k))) {
        first = missing.empty() ? given_.place_of(i) + ": " + source().columns[k] : first;
        missing.push_back(i);
        break;
      }
    }
  }
  if (!missing.empty()) {
    given_.source.dropped_missing += missing.size();
    given_.source.warnings.push_back(
        {"dropped", fmt::format("{} is missing; dropped {} with a missing coordinate.", first,
                                counted(missing.size(), "point"))});
    given_.drop(missing);
  }
}

void Sample::require_finite() const {
  PointError::Fault fault{.kind = PointError::Kind::not_finite};
  for (std::size_t i = 0; i < given_.view.size(); ++i) {
    for (std::size_t k = 0; k < given_.view.dim(); ++k) {
      if (!std::isfinite(given_.view(i, k))) {
        fault = fault.count == 0 ? PointError::Fault{fault.kind, i, k, 0} : fault;
        ++fault.count;
        break;
      }
    }
  }
  if (fault.count > 0) {
    throw InputError(at_place(given_.place_of(fault.point), describe(fault)));
  }
}

void Sample::drop_outside() {
  std::vector<std::size_t> outside;
  for (std::size_t i = 0; i < points().size(); ++i) {
    bool is_missing = false;  // That takes a request of its own.
    for (std::size_t k = 0; k < points().dim(); ++k) {
      is_missing |= std::isnan(points()(i, k));
    }
    if (!is_missing && (!window().contains(points(), i) || has_pixel_outside(window(), i))) {
      outside.push_back(i);
    }
  }
  if (outside.empty()) {
    return;
  }
  if (outside.size() == points().size()) {
    refuse(fmt::format("every point is outside the window. Check {}.{}", say_.option("window"),
                       swap_hint()));
  }
  given_.source.dropped_outside = outside.size();
  given_.source.warnings.push_back(
      {"dropped", fmt::format("{}: this point is outside the window{}; dropped {} in all.{}",
                              given_.place_of(outside[0]),
                              window_.intensity() ? " or where the intensity is 0" : "",
                              counted(outside.size(), "point"), swap_hint())});
  given_.drop(outside);
  map_to_plane();
}

/// Says so if exchanging the first two axes would bring most of the outside points in.
std::string Sample::swap_hint() const {
  const PointsView all = given_.view;
  std::size_t outside = 0;
  std::size_t outside_if_swapped = 0;
  std::array<double, max_dim> point{};
  for (std::size_t i = 0; all.dim() >= 2 && i < all.size(); ++i) {
    for (std::size_t k = 0; k < all.dim(); ++k) {
      point[k] = all(i, k < 2 ? 1 - k : k);
    }
    outside += window().contains(points(), i) ? 0 : 1;
    outside_if_swapped +=
        window_.contains(PointsView::row_major(point.data(), 1, all.dim()), 0) ? 0 : 1;
  }
  if (10 * outside_if_swapped >= outside) {
    return window_advice_;
  }
  return fmt::format(
      " The axes may be swapped: the points fit with {} first. {}", source().columns[1],
      window_has_named_axes_ ? "Exchange the names of the columns in one of the files."
                             : say_.option("columns") + " sets the order.");
}

std::string Sample::describe(const PointError::Fault& fault) const {
  const auto value = [&](std::size_t k) {
    return fmt::format("{} = {}", source().columns[k], given_.view(fault.point, k));
  };
  const std::string count = counted(fault.count, "point") + (fault.count == 1 ? " is" : " are");
  if (std::isnan(given_.view(fault.point, fault.axis))) {
    return fmt::format("{} is missing ({} not finite). Fill it in, or pass {}.",
                       source().columns[fault.axis], count, say_.flag("drop_missing"));
  }
  if (fault.kind == PointError::Kind::not_finite) {
    return fmt::format("{} is not a finite number ({} like this). Correct or remove such rows.",
                       value(fault.axis), count);
  }
  if (fault.kind == PointError::Kind::off_the_globe) {
    return fmt::format(
        "{} is not on the globe ({} off it). Check for swapped axes; if these are not degrees, "
        "pass {}.",
        value(fault.axis), count, say_.choice("crs", "planar"));
  }
  if (const auto& intensity = window().intensity();
      intensity && !intensity->is_positive_at(points(), fault.point)) {
    std::vector<std::string> place;
    for (std::size_t k = 0; k < given_.view.dim(); ++k) {
      place.push_back(value(k));
    }
    return fmt::format(
        "at {} the intensity is 0 or has no data, so no random point could be there ({} at such "
        "places or outside the window). Check {}, or pass {}.{}",
        joined(place, ", "), count, say_.option("intensity"), say_.flag("drop_outside"),
        swap_hint());
  }
  const Box& box = window_.box().value();
  std::size_t axis = fault.axis;  // Which is not known under an intensity.
  while (axis + 1 < box.dim() && !window_.polygon() && window_.intensity() &&
         points()(fault.point, axis) >= window().box()->lower()[axis] &&
         points()(fault.point, axis) <= window().box()->upper()[axis]) {
    ++axis;
  }
  const bool is_box = !window_.polygon();
  const std::string where = is_box
                                ? fmt::format("{} is outside the window {}:{}", value(axis),
                                              box.lower()[axis], box.upper()[axis])
                                : fmt::format("{}, {} is outside the window", value(0), value(1));
  const bool may_lack_system = !is_box && fault.count == given_.view.size() && !map_;
  return fmt::format("{} ({}). Check {}, or pass {}.{}{}", where, count, say_.option("window"),
                     say_.flag("drop_outside"), swap_hint(),
                     may_lack_system
                         ? " If the points are in another reference system, name it with " +
                               say_.option("crs") + "."
                         : "");
}

void Sample::refuse(const std::string& message) const {
  throw InputError(at_place(source().file, message));
}

void Sample::rethrow_with_place() const {
  try {
    throw;
  } catch (const PointError& error) {
    throw InputError(at_place(given_.place_of(error.fault().point), describe(error.fault())));
  } catch (const ConstantAxisError& error) {
    refuse(fmt::format(
        "every point has {} = {}, so the data's bounds are an empty window. Give {}, or leave that "
        "column out with {}.",
        source().columns[error.axis()], given_.view(0, error.axis()), say_.option("window"),
        say_.option("columns")));
  } catch (const InputError& error) {
    refuse(std::string(error.what()) + ".");
  }
}

}  // namespace cornerstat::frontend
