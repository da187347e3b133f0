#include "geometry/density.hpp"

#include <algorithm>

namespace cornerstat::detail {
namespace {

/// The cell along an axis of a raster that holds x, or else the nearest.
std::size_t raster_cell(const std::vector<double>& borders, double x) {
  return std::upper_bound(borders.begin() + 1, borders.end() - 1, x) - borders.begin() - 1;
}

}  // namespace

double density_at(const Window& window, const double* place, std::size_t dim) {
  if (!window.contains(PointsView::row_major(place, 1, dim), 0)) {
    return 0;
  }
  const auto& raster = window.intensity();
  std::size_t cell = 0;
  for (std::size_t k = dim; raster && k-- > 0;) {
    const std::vector<double>& borders = raster->borders()[k];
    cell = cell * (borders.size() - 1) + raster_cell(borders, place[k]);
  }
  return raster ? raster->values()[cell] : 1;
}

std::span<const double> density_borders(const Window& window, std::size_t axis) {
  return window.intensity() ? window.intensity()->borders()[axis] : std::span<const double>();
}

void WeighedBox::move_to(std::span<const Interval> sides) {
  if (running_masses_.empty() || !std::ranges::equal(sides, sides_)) {
    std::ranges::copy(sides, sides_.begin());
    if (intensity_) {
      weigh_pieces();
    }
  }
}

void WeighedBox::place(double pick, double* point) const {
  const bool has_mass = intensity_ && running_masses_.back() > 0;
  std::size_t piece =
      has_mass ? std::ranges::lower_bound(running_masses_, pick * running_masses_.back()) -
                     running_masses_.begin()
               : 0;
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    Interval side = sides_[k];
    if (has_mass) {
      side = part_of(k, spans_[k].first + piece % spans_[k].second);
      piece /= spans_[k].second;
    }
    point[k] = std::min(side.second, side.first + point[k] * (side.second - side.first));
  }
}

Interval WeighedBox::part_of(std::size_t k, std::size_t cell) const {
  const std::vector<double>& borders = intensity_->borders()[k];
  return {std::clamp(borders[cell], sides_[k].first, sides_[k].second),
          std::clamp(borders[cell + 1], sides_[k].first, sides_[k].second)};
}

void WeighedBox::weigh_pieces() {
  std::size_t count = 1;
  for (std::size_t k = 0; k < sides_.size(); ++k) {
    const std::vector<double>& borders = intensity_->borders()[k];
    const std::size_t first = raster_cell(borders, sides_[k].first);
    spans_[k] = {first, raster_cell(borders, sides_[k].second) + 1 - first};
    count *= spans_[k].second;
  }
  running_masses_.resize(count);
  double total = 0;
  for (std::size_t piece = 0; piece < count; ++piece) {
    double volume = 1;
    std::size_t position = 0;
    for (std::size_t k = 0, rest = piece, stride = 1; k < sides_.size(); ++k) {
      const std::size_t cell = spans_[k].first + rest % spans_[k].second;
      const auto [from, to] = part_of(k, cell);
      volume *= sides_[k].first < sides_[k].second ? to - from : 1;
      position += cell * stride;
      stride *= intensity_->borders()[k].size() - 1;
      rest /= spans_[k].second;
    }
    running_masses_[piece] = total += volume * intensity_->values()[position];
  }
}

}  // namespace cornerstat::detail
