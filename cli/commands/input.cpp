#include "commands/input.hpp"

#include <fmt/format.h>

#include <array>

#include "commands/systems.hpp"
#include "cornerstat/duplicates.hpp"
#include "read/points.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

/// The dimension that the request insists on, or 0.
std::size_t dim_of(const WindowRequest& request) {
  if (const auto* ranges = std::get_if<Ranges>(&request)) {
    return ranges->lower.size();
  }
  return std::holds_alternative<Region>(request) ? 2 : 0;
}

}  // namespace

Input::Input(const InputArguments& arguments)
    : table_(read_points(arguments.file, arguments.read)) {
  WindowRequest request;
  if (arguments.window) {
    request = parse_window(*arguments.window, {.layer = arguments.window_layer,
                                               .decimal_mark = arguments.read.decimal_mark});
  } else if (table_.window) {
    request = Ranges{table_.window->lower(), table_.window->upper()};
    table_.warnings.push_back(table_.places.file + ": the window is the one that the file states.");
  }
  order_ = settle_systems(arguments, table_, request);
  drop_constant_axes(request);
  set_window(request, arguments.window.value_or(""));
  try {
    map_to_plane();
  } catch (...) {
    rethrow_with_place();
  }
  if (arguments.drop_outside) {
    drop_outside();
  }
  if (map_) {
    table_.warnings.push_back(fmt::format(
        "{}: {} and {} were read as longitude and latitude, and put on an equal-area map{}. If "
        "they are planar, pass --crs planar.",
        table_.places.file, table_.columns[0], table_.columns[1],
        map_->degrees.lower[0] < 180 && map_->degrees.upper[0] > 180 ? " across the 180° meridian"
                                                                     : ""));
  }
}

void Input::drop_constant_axes(const WindowRequest& request) {
  const PointsView all = table_.points();
  if (!table_.columns_are_automatic || table_.crs.kind == Crs::Kind::geographic ||
      dim_of(request) == all.dim()) {
    return;
  }
  std::vector<std::size_t> varying;
  std::vector<std::string> constant;
  for (std::size_t k = 0; k < all.dim(); ++k) {
    std::size_t i = 1;
    while (i < all.size() && all(i, k) == all(0, k)) {
      ++i;
    }
    if (i < all.size()) {
      varying.push_back(k);
    } else {
      constant.push_back(fmt::format("{} = {}", table_.columns[k], all(0, k)));
    }
  }
  if (!varying.empty() && !constant.empty()) {
    table_.warnings.push_back(fmt::format(
        "{}: every point has {}, so that was not used as a coordinate. --columns overrides that.",
        table_.places.file, joined(constant, " and ")));
    table_.keep_axes(varying);
  }
}

void Input::set_window(const WindowRequest& request, const std::string& text) {
  const std::size_t dim = table_.columns.size();
  if (dim_of(request) != 0 && dim_of(request) != dim) {
    const bool is_box = std::holds_alternative<Ranges>(request);
    throw InputError(fmt::format(
        "{}: the points have {} ({}), and --window {}. {} the coordinates with --columns.",
        table_.places.file, counted(dim, "coordinate"), joined(table_.columns, ", "),
        is_box ? "has " + counted(dim_of(request), "range") : "is a polygon",
        is_box ? "Give one range per coordinate, or choose" : "Choose two of"));
  }
  if (const auto* ranges = std::get_if<Ranges>(&request)) {
    window_ = in_place("--window " + text, [&] { return Box(ranges->lower, ranges->upper); });
  } else if (const auto* region = std::get_if<Region>(&request)) {
    window_ = region->polygon;
  } else if (std::holds_alternative<UnitBox>(request)) {
    window_ = Box::unit(dim);
  }
}

void Input::map_to_plane() {
  if (table_.crs.kind == Crs::Kind::geographic) {
    map_ = equal_area_map(table_.points(), window_);
  }
}

Box Input::on_plane(Ranges box) const {
  if (!map_) {
    return {box.lower, box.upper};
  }
  box.reorder(order_);
  box.run_eastward();
  return map_->from_degrees({box.lower, box.upper});
}

void Input::drop_outside() {
  std::vector<bool> inside(table_.size());
  std::size_t first = 0;
  for (std::size_t i = 0; i < inside.size(); ++i) {
    inside[i] = window().contains(points(), i);
    if (!inside[i] && dropped_outside_++ == 0) {
      first = i;
    }
  }
  if (dropped_outside_ == inside.size()) {
    throw InputError(fmt::format("{}: every point is outside the window. Check --window.{}",
                                 table_.places.file, swap_hint()));
  }
  if (dropped_outside_ > 0) {
    table_.warnings.push_back(
        fmt::format("{}: this point is outside the window; dropped {} in all.{}",
                    table_.place_of(first), counted(dropped_outside_, "point"), swap_hint()));
    table_.keep_points(inside);
    map_to_plane();
  }
}

/// Says so if exchanging the first two axes would bring most of the outside points in.
std::string Input::swap_hint() const {
  const PointsView all = table_.points();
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
    return "";
  }
  return fmt::format(
      " The axes may be swapped: the points fit with {} first. --columns sets the order.",
      table_.columns[1]);
}

Provenance Input::provenance(bool is_sequence) const {
  Provenance source{.file = table_.places.file,
                    .columns = table_.columns,
                    .is_geographic = map_.has_value(),
                    .dropped_missing = table_.dropped_missing,
                    .dropped_outside = dropped_outside_,
                    .warnings = table_.warnings};
  if (const auto duplicates =
          is_sequence ? std::nullopt : check_duplicates(table_.points(), table_.groups.labels)) {
    source.warnings.push_back(worded({*duplicates})[0]);
  }
  return source;
}

std::string Input::describe(const PointError::Fault& fault) const {
  const PointsView all = table_.points();
  const auto value = [&](std::size_t k) {
    return fmt::format("{} = {}", table_.columns[k], all(fault.point, k));
  };
  const std::string place = table_.place_of(fault.point);
  const std::string count = counted(fault.count, "point") + (fault.count == 1 ? " is" : " are");
  if (fault.kind == PointError::Kind::not_finite) {
    return fmt::format("{}: {} is not a finite number ({} like this). Correct or remove such rows.",
                       place, value(fault.axis), count);
  }
  if (fault.kind == PointError::Kind::off_the_globe) {
    return fmt::format(
        "{}: {} is not on the globe ({} off it). Check for swapped axes; if these are not degrees, "
        "pass --crs planar.",
        place, value(fault.axis), count);
  }
  const Box& box = window_.box().value();
  const std::string where = window_.polygon()
                                ? fmt::format("{}, {} is outside the window", value(0), value(1))
                                : fmt::format("{} is outside the window {}:{}", value(fault.axis),
                                              box.lower()[fault.axis], box.upper()[fault.axis]);
  const bool may_lack_system =
      window_.polygon() && fault.count == all.size() && table_.crs.kind != Crs::Kind::geographic;
  return fmt::format(
      "{}: {} ({}). Check --window, or pass --drop-outside.{}{}", place, where, count, swap_hint(),
      may_lack_system ? " If the points are in another reference system, name it with --crs." : "");
}

void Input::rethrow_with_place() const {
  try {
    throw;
  } catch (const PointError& error) {
    throw InputError(describe(error.fault()));
  } catch (const ConstantAxisError& error) {
    throw InputError(fmt::format(
        "{}: every point has {} = {}, so the data's bounds are an empty window. Give --window, or "
        "leave that column out with --columns.",
        table_.places.file, table_.columns[error.axis()], table_.points()(0, error.axis())));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}.", table_.places.file, error.what()));
  }
}

}  // namespace cornerstat::cli
