#include "simulate/jitter.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "simulate/rounding.hpp"
#include "support/random.hpp"

namespace cornerstat::detail {
namespace {

using Interval = std::pair<double, double>;

/// The box that one recorded point stands for. An intensity's cells cut it into pieces, which go in
/// order with the first axis changing fastest.
class CellBox {
 public:
  CellBox(const std::vector<AxisCells>& cells, const std::optional<Raster>& intensity)
      : cells_(cells), intensity_(intensity), sides_(cells.size()), spans_(cells.size()) {}

  /// Quick if the last point had the same box.
  void move_to(PointsView points, std::size_t point) {
    bool is_same = !running_masses_.empty();
    for (std::size_t k = 0; k < cells_.size(); ++k) {
      const Interval side = cells_[k].around(points(point, k));
      is_same = std::exchange(sides_[k], side) == side && is_same;
    }
    if (intensity_ && !is_same) {
      weigh_pieces();
    }
  }

  /// Turns a uniform for each axis into a place, in the piece that `pick` chooses.
  void place(double pick, double* point) const {
    const bool has_mass = intensity_ && running_masses_.back() > 0;
    std::size_t piece =
        has_mass ? std::ranges::lower_bound(running_masses_, pick * running_masses_.back()) -
                       running_masses_.begin()
                 : 0;
    for (std::size_t k = 0; k < cells_.size(); ++k) {
      Interval side = sides_[k];
      if (has_mass) {
        side = part_of(k, spans_[k].first + piece % spans_[k].second);
        piece /= spans_[k].second;
      }
      point[k] = std::min(side.second, side.first + point[k] * (side.second - side.first));
    }
  }

 private:
  /// What the box has of one of the intensity's cells along an axis.
  [[nodiscard]] Interval part_of(std::size_t k, std::size_t cell) const {
    const std::vector<double>& borders = intensity_->borders()[k];
    return {std::clamp(borders[cell], sides_[k].first, sides_[k].second),
            std::clamp(borders[cell + 1], sides_[k].first, sides_[k].second)};
  }

  void weigh_pieces() {
    std::size_t count = 1;
    for (std::size_t k = 0; k < cells_.size(); ++k) {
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
      for (std::size_t k = 0, rest = piece, stride = 1; k < cells_.size(); ++k) {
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

  const std::vector<AxisCells>& cells_;
  const std::optional<Raster>& intensity_;
  std::vector<Interval> sides_;
  /// On each axis, the first of the intensity's cells that it meets, and how many.
  std::vector<std::pair<std::size_t, std::size_t>> spans_;
  std::vector<double> running_masses_;
};

/// Under an intensity, equal points go together and share the weighing of their box.
std::vector<std::size_t> visiting_order(PointsView points, const Window& window) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  if (window.intensity()) {
    std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
      std::size_t k = 0;
      while (k + 1 < points.dim() && points(a, k) == points(b, k)) {
        ++k;
      }
      return points(a, k) < points(b, k);
    });
  }
  return order;
}

/// `moved` comes with the point's first uniforms. A point whose box barely touches the window stays
/// where it was recorded.
void move_inside(const Window& window, const CellBox& box, PointsView points, std::size_t point,
                 std::uint64_t seed, double* moved) {
  constexpr std::size_t most_tries = 64;
  const std::size_t dim = points.dim();
  for (std::size_t attempt = 0; attempt <= most_tries; ++attempt) {
    const Stream picks{seed, Purpose::jitter_piece, attempt, point};
    box.place(window.intensity() ? draw_uniform_pair(picks)[0] : 0, moved);
    if (is_box(window) || window.contains(PointsView::row_major(moved, 1, dim), 0)) {
      return;
    }
    draw_uniforms({seed, Purpose::jitter, attempt, point + 1}, 0, dim, moved);
  }
  for (std::size_t k = 0; k < dim; ++k) {
    moved[k] = points(point, k);
  }
}

}  // namespace

Jittered jitter(PointsView points, const Frame& frame, const std::vector<Lattice>& lattices,
                Rounding rounding, std::uint64_t seed, Work work) {
  const std::size_t dim = points.dim();
  const std::vector<AxisCells> cells = rounding_cells(points, frame, lattices, rounding);
  std::vector<JitteredAxis> axes;
  for (std::size_t k = 0; k < dim; ++k) {
    if (lattices[k].step > 0) {
      axes.push_back({.axis = k, .step = lattices[k].step, .rounding = cells[k].rounding});
    }
  }
  std::vector<double> moved(points.size() * dim);
  constexpr std::size_t block = std::size_t{1} << 14;
  const std::size_t blocks = ceil_div(points.size(), block);
  work.parallel_for(blocks, [&](std::size_t b) {
    std::vector<double> uniforms(std::min(block, points.size() - b * block));
    for (std::size_t k = 0; k < dim; ++k) {
      draw_uniforms({seed, Purpose::jitter, k}, b * block, uniforms.size(), uniforms.data());
      for (std::size_t j = 0; j < uniforms.size(); ++j) {
        moved[(b * block + j) * dim + k] = uniforms[j];
      }
    }
  });
  const std::vector<std::size_t> order = visiting_order(points, frame.window());
  work.parallel_for(blocks, [&](std::size_t b) {
    CellBox box(cells, frame.window().intensity());
    for (std::size_t j = b * block; j < std::min(points.size(), (b + 1) * block); ++j) {
      box.move_to(points, order[j]);
      move_inside(frame.window(), box, points, order[j], seed, &moved[dim * order[j]]);
    }
    work.advance(0);
  });
  return {Points(dim, std::move(moved)), std::move(axes)};
}

}  // namespace cornerstat::detail
