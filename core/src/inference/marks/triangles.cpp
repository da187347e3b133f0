#include "inference/marks/triangles.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "support/generator.hpp"

// Around each chosen i the points are divided into cells. j and k are each drawn from every cell,
// and then thinned in proportion to their weight in row i. Every step is stratified, so that a few
// thousand choices of i come within about 1%.

namespace cornerstat::detail {
namespace {

constexpr std::size_t smallest_bounded = 4;

/// Calls take(position, multiple) for about `draws` evenly spaced choices among the weights, where
/// the multiple makes a sum over them unbiased.
template <class Take>
void choose_evenly(const std::vector<double>& weights, std::size_t draws, double start, Take take) {
  const double step = std::reduce(weights.begin(), weights.end()) / real(draws);
  double reached = start;
  for (std::size_t i = 0; step > 0 && i < weights.size(); ++i) {
    reached += weights[i] / step;
    if (reached >= 1) {
      const double hits = std::floor(reached);
      reached -= hits;
      take(i, hits, step / weights[i]);
    }
  }
}

}  // namespace

TriangleSampler::TriangleSampler(ColumnsView points, std::vector<double> sides, std::size_t stream)
    : points_(points),
      sides_(std::move(sides)),
      stream_(stream),
      bounds_(4 * std::bit_ceil(points.size / smallest_bounded + 1) * points.dim) {
  bound(1, 0, points.size);
}

void TriangleSampler::bound(std::size_t node, std::size_t first, std::size_t count) {
  const std::size_t width = 2 * points_.dim;
  const bool is_leaf = count < 2 * smallest_bounded;
  if (!is_leaf) {
    bound(2 * node, first, count / 2);
    bound(2 * node + 1, first + count / 2, count - count / 2);
  }
  for (std::size_t k = 0; k < points_.dim; ++k) {
    float* own = &bounds_[node * width + 2 * k];
    if (is_leaf) {
      const auto [low, high] = std::ranges::minmax(std::span(points_.axis(k) + first, count));
      own[0] = static_cast<float>(low);
      own[1] = static_cast<float>(high);
    } else {
      const float* below = &bounds_[2 * node * width + 2 * k];
      own[0] = std::min(below[0], below[width]);
      own[1] = std::max(below[1], below[width + 1]);
    }
  }
}

void TriangleSampler::divide_around(std::size_t point, double rate,
                                    std::vector<Cell>& cells) const {
  // About the log of the most that a cell could weigh.
  const auto cell_of = [&](std::size_t first, std::size_t count, std::size_t node) {
    double distance = 0;
    for (std::size_t k = 0; k < points_.dim; ++k) {
      const float* ends = &bounds_[2 * (node * points_.dim + k)];
      const double x = points_.axis(k)[point];
      distance += sides_[k] * std::max({0.0, ends[0] - x, x - ends[1]});
    }
    return Cell{count == 1 ? -HUGE_VAL : 0.7 * real(std::bit_width(count)) - distance * rate, first,
                count, node};
  };
  // Standard libraries would break ties in different ways.
  const auto urgency = [](const Cell& cell) { return std::pair{cell.priority, cell.first}; };
  cells = {cell_of(0, points_.size, 1)};
  const std::size_t most = 32 + std::bit_width(points_.size);
  while (cells.size() < most && cells[0].count > 1) {
    std::ranges::pop_heap(cells, {}, urgency);
    const auto [priority, first, count, node] = cells.back();
    const bool has_nodes = count >= 2 * smallest_bounded;
    cells.back() = cell_of(first, count / 2, has_nodes ? 2 * node : node);
    std::ranges::push_heap(cells, {}, urgency);
    cells.push_back(cell_of(first + count / 2, count - count / 2, has_nodes ? 2 * node + 1 : node));
    std::ranges::push_heap(cells, {}, urgency);
  }
  std::ranges::sort(cells, {}, &Cell::first);
}

std::array<double, 3> TriangleSampler::estimate(const CentredKernel& a, std::vector<double> chances,
                                                std::size_t draws, Work work) const {
  constexpr std::size_t partners = 12;
  Generator random({.purpose = Purpose::triangles, .replicate = stream_}, work.part(0));
  const auto diagonal = [&](std::size_t i) { return a.mean - 2 * a.shifts[i]; };
  const double weights = std::reduce(chances.begin(), chances.end()) + 1e-300;
  double squares = 1e-300;
  for (std::size_t i = 0; i < chances.size(); ++i) {
    squares += diagonal(i) * diagonal(i);
  }
  for (std::size_t i = 0; i < chances.size(); ++i) {
    chances[i] = chances[i] / weights +
                 (diagonal(i) * diagonal(i) / squares + 0.5 / real(chances.size())) / 2;
  }

  std::array<double, 3> totals{};
  std::vector<Cell> cells;
  std::vector<std::pair<std::size_t, double>> drawn;
  std::vector<double> sizes;
  const auto draw_partners = [&](std::size_t i, double multiple, auto& chosen) {
    drawn.clear();
    sizes.clear();
    for (const Cell& cell : cells) {
      const std::size_t j = cell.first + random.below(cell.count);
      const double entry = a(i, j);
      drawn.emplace_back(j, real(cell.count) * entry);
      sizes.push_back(std::abs(drawn.back().second));
      totals[1] += multiple / 2 * drawn.back().second * diagonal(i) * diagonal(j);
      totals[2] += j == i ? 0 : multiple / 2 * drawn.back().second * entry * entry * entry;
    }
    chosen.clear();
    choose_evenly(sizes, partners, random.uniform(), [&](std::size_t c, double hits, double each) {
      chosen.emplace_back(drawn[c].first, drawn[c].second * hits * each);
    });
  };
  std::array<std::vector<std::pair<std::size_t, double>>, 2> chosen;
  choose_evenly(chances, draws, random.uniform(), [&](std::size_t i, double hits, double multiple) {
    divide_around(i, a.rate, cells);
    for (std::size_t hit = 0; real(hit) < hits; ++hit) {
      draw_partners(i, multiple, chosen[0]);
      draw_partners(i, multiple, chosen[1]);
      for (const auto& [j, of_j] : chosen[0]) {
        for (const auto& [k, of_k] : chosen[1]) {
          totals[0] += multiple * of_j * of_k * a(j, k);
        }
      }
    }
  });
  return totals;
}

}  // namespace cornerstat::detail
