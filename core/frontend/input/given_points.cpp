#include "frontend/input/given_points.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace cornerstat::frontend {
namespace {

/// In place if the points have storage, which may be as large as memory allows.
void rewrite(GivenPoints& given, const std::vector<std::size_t>& axes,
             const std::vector<std::size_t>& left_out) {
  const PointsView from = given.view;
  given.storage.resize(std::max(given.storage.size(), from.size() * axes.size()));
  std::array<double, max_dim> point{};
  std::size_t kept = 0;
  for (std::size_t i = 0; i < from.size(); ++i) {
    if (i - kept == left_out.size() || left_out[i - kept] != i) {
      std::ranges::transform(axes, point.begin(), [&](std::size_t k) { return from(i, k); });
      std::copy_n(point.begin(), axes.size(), &given.storage[kept * axes.size()]);
      if (!given.labels.empty()) {
        given.labels[kept] = given.labels[i];
      }
      ++kept;
    }
  }
  given.labels.resize(std::min(kept, given.labels.size()));
  given.view = PointsView::row_major(given.storage.data(), kept, axes.size());
}

}  // namespace

std::string GivenPoints::place_of(std::size_t point) const {
  for (const std::size_t gone : dropped) {
    point += gone <= point ? 1 : 0;
  }
  return locate ? locate(point) : "point " + std::to_string(point + 1);
}

void GivenPoints::warn(const std::string& message) {
  source.warnings.push_back({"coordinates", at_place(source.file, message)});
}

void GivenPoints::keep_axes(const std::vector<std::size_t>& axes) {
  if (axes.size() < view.dim() || !std::ranges::is_sorted(axes)) {
    rewrite(*this, axes, {});
    std::vector<std::string> names(axes.size());
    std::ranges::transform(axes, names.begin(), [&](std::size_t k) { return source.columns[k]; });
    source.columns = std::move(names);
  }
}

void GivenPoints::move_to(const Polygon::Ring& places, const Crs& system) {
  drop({});  // Which gives them storage.
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t k = 0; k < 2 && !std::isnan(view(i, 0) + view(i, 1)); ++k) {
      storage[i * view.dim() + k] = places[i][k];
    }
  }
  crs = system;
  crs_is_in_view = true;
  source.columns[0] = system.kind == Crs::Kind::geographic ? "longitude" : "x";
  source.columns[1] = system.kind == Crs::Kind::geographic ? "latitude" : "y";
}

void GivenPoints::take_centres() {
  if (boxes == Boxes::none) {
    return;
  }
  const std::size_t dim = view.dim() / 2;
  const bool are_corners = std::exchange(boxes, Boxes::none) == Boxes::corners;
  std::vector<double> centres(view.size() * dim);
  for (std::size_t k = 0; k < dim; ++k) {
    for (std::size_t i = 0; i < view.size(); ++i) {
      centres[i * dim + k] = view(i, k) / (are_corners ? 2 : 1) + view(i, dim + k) / 2;
    }
    const std::string sum = source.columns[k] + "+" + source.columns[dim + k];
    source.columns[k] = (are_corners ? "(" + sum + ")" : sum) + "/2";
  }
  source.columns.resize(dim);
  storage = std::move(centres);
  view = PointsView::row_major(storage.data(), view.size(), dim);
}

void GivenPoints::drop(const std::vector<std::size_t>& points) {
  std::vector<std::size_t> axes(view.dim());
  std::iota(axes.begin(), axes.end(), 0);
  rewrite(*this, axes, points);
  const std::size_t before = dropped.size();
  std::size_t passed = 0;
  for (const std::size_t point : points) {
    while (passed < before && dropped[passed] <= point + passed) {
      ++passed;
    }
    dropped.push_back(point + passed);
  }
  std::ranges::sort(dropped);
}

}  // namespace cornerstat::frontend
