#include "null/grid/means.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/flush_to_zero.hpp"
#include "support/gauss.hpp"

namespace cornerstat::detail {
namespace {

/// Outside a region all that counts is the side, so the cells there are merged.
Masses merged_around(const Masses& masses, const Box& region, Work work) {
  Lines lines = masses.lines;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    std::ranges::for_each(lines[k], [&](double& line) {
      line = std::clamp(line, region.lower()[k], region.upper()[k]);
    });
  }
  lines = in_unit_cube(std::move(lines));
  return lines == masses.lines ? masses : stored_masses(lines, masses.regridded(lines, work));
}

/// Gauss's nodes along an edge, as shares of it. The panels double from both ends, where an
/// exponential that changes by `decay` along it may have a thin layer.
std::vector<GaussNode> graded_nodes(double decay) {
  std::vector<GaussNode> nodes;
  const auto add = [&](double from, double to) {
    std::ranges::copy(gauss_nodes<8>(from, to), std::back_inserter(nodes));
  };
  double done = 0;
  for (double panel = 4 / decay; 2 * done + panel < 1; panel *= 2) {
    const double next = std::min(0.5, done + panel);
    add(done, next);
    add(1 - next, 1 - done);
    done = next;
  }
  if (done < 0.5) {
    add(done, 1 - done);
  }
  return nodes;
}

}  // namespace

GridMeans::GridMeans(const Masses& masses, const Box& region, bool is_asked_often, Work work)
    : masses_(merged_around(masses, region, work)), count_(1), strides_{1} {
  for (std::size_t k = 0; k < masses_.dim(); ++k) {
    axes_.emplace_back(masses_.lines[k], region.lower()[k], region.upper()[k]);
    strides_.push_back(strides_.back() * (2 * masses_.cells(k) + 1));
  }
  if (is_asked_often) {
    keep_table(work);
  }
}

GridMeans::GridMeans(Masses masses, const Fading& fading, Work work)
    : masses_(std::move(masses)), count_(fading.size()), strides_{count_} {
  for (std::size_t k = 0; k < masses_.dim(); ++k) {
    axes_.emplace_back(masses_.lines[k], fading, k);
    strides_.push_back(strides_.back() * (2 * masses_.cells(k) + 1));
  }
  if (strides_.back() <= 4'000'000) {  // A larger table is slower than sweeping afresh.
    keep_table(work);
  }
}

template <class Visit>
void GridMeans::sweep(bool rises, bool averages, Work work, Visit visit) const {
  [[maybe_unused]] const FlushToZero flushing{};
  const std::size_t last = axes_.size() - 1;
  const std::size_t size = averages ? masses_.layer_size() * count_ : strides_[last];
  std::vector<double> masses(masses_.layer_size());
  std::vector<double> own(strides_[last]);
  std::vector<double> spare(own.size());
  std::vector<double> near(size);
  std::vector<double> far(size);
  std::vector<double> passed(count_ == 1 ? size : 0);
  for (std::size_t step = 0; step < masses_.layers(); ++step) {
    const std::size_t layer = rises ? step : masses_.layers() - 1 - step;
    masses_.read(layer, masses.data());
    for (std::size_t i = 0; i < masses.size(); ++i) {
      std::fill_n(&own[i * count_], count_, masses[i]);
    }
    for (std::size_t k = 0, inner = count_, outer = masses.size(); k < last; ++k) {
      const std::size_t cells = axes_[k].cells();
      outer /= cells;
      for (std::size_t o = 0; o < outer; ++o) {
        double* expanded = &spare[o * (2 * cells + 1) * inner];
        axes_[k].expand(&own[o * cells * inner], inner, expanded);
        if (averages) {
          axes_[k].average(expanded, inner, &own[o * cells * inner]);
        }
      }
      inner *= averages ? cells : 2 * cells + 1;
      if (!averages) {
        own.swap(spare);
      }
    }
    axes_[last].cross(layer, near.data(), own.data(), far.data(), passed.data(), size);
    visit(layer, masses, Rows{near.data(), own.data(), far.data()});
    near.swap(far);
    if (size > 1000 || step % 1024 == 0) {
      work.advance(0);
    }
  }
}

void GridMeans::keep_table(Work work) {
  const std::size_t size = strides_[axes_.size() - 1];
  table_.resize(strides_.back());
  for (const bool rises : {true, false}) {
    sweep(rises, false, work, [&](std::size_t layer, const auto& /*masses*/, Rows rows) {
      double* far = &table_[2 * (layer + (rises ? 1 : 0)) * size];
      std::transform(far, far + size, rows[2], far, std::plus());
      std::copy_n(rows[1], rises ? size : 0, &table_[(2 * layer + 1) * size]);
    });
  }
}

/// The pairs with one cell in a lower layer add up to as much as those with it in a higher.
std::vector<double> GridMeans::means(Work work) const {
  std::vector<CompensatedSum> totals(count_);
  sweep(true, true, work, [&](std::size_t layer, const std::vector<double>& masses, Rows rows) {
    const double* line = axes_.back().line_means(layer);
    const double* own = axes_.back().own_means(layer);
    ByScale sums{};
    for (std::size_t i = 0; i < masses.size(); ++i) {
      for (std::size_t j = 0, at = i * count_; masses[i] != 0 && j < count_; ++j, ++at) {
        sums[j] += masses[i] * (2 * line[j] * (rows[0][at] + rows[2][at]) + own[j] * rows[1][at]);
      }
    }
    for (std::size_t j = 0; j < count_; ++j) {
      totals[j] += sums[j];
    }
  });
  std::vector<double> found(count_);
  std::ranges::transform(totals, found.begin(), &CompensatedSum::value);
  return found;
}

template <class Place>
void GridMeans::fill(Stencil stencil, Place place, bool integrates) const {
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    stencil.cells[k] = axes_[k].cell_of(place(k));
    axes_[k].weights_at(stencil.cells[k], place(k), integrates && k == 0,
                        stencil.weights + 3 * k * count_);
  }
}

void GridMeans::combine(std::size_t axis, Rows rows, Stencil stencil, double* values) const {
  std::array<ByScale, 3> inner;
  for (std::size_t p = 0; axis > 0 && p < 3; ++p) {
    const std::size_t stride = strides_[axis - 1];
    const double* first = rows[p] + 2 * stencil.cells[axis - 1] * stride;
    combine(axis - 1, {first, first + stride, first + 2 * stride}, stencil, inner[p].data());
    rows[p] = inner[p].data();
  }
  const double* weights = stencil.weights + 3 * axis * count_;
  for (std::size_t j = 0; j < count_; ++j) {
    values[j] = weights[j] * rows[0][j] + weights[count_ + j] * rows[1][j] +
                weights[2 * count_ + j] * rows[2][j];
  }
}

GridMeans::Rows GridMeans::table_rows(Stencil stencil) const {
  const std::size_t last = axes_.size() - 1;
  const double* first = &table_[2 * stencil.cells[last] * strides_[last]];
  return {first, first + strides_[last], first + 2 * strides_[last]};
}

double GridMeans::mean_at(std::span<const double> place) const {
  std::array<std::size_t, max_dim> cells;
  std::array<double, 3 * max_dim> weights;
  const Stencil stencil{cells.data(), weights.data()};
  fill(
      stencil, [&](std::size_t k) { return place[k]; }, false);
  double mean = 0;
  combine(axes_.size() - 1, table_rows(stencil), stencil, &mean);
  return mean;
}

Columns GridMeans::values_at(ColumnsView points, bool integrates, Work work) const {
  const std::size_t last = axes_.size() - 1;
  // Each thread has its own of these.
  const auto make_visitor = [&] {
    return
        [&, cells = Grid(axes_.size()), weights = std::vector<double>(3 * axes_.size() * count_)](
            std::size_t i, const Rows* rows, double* values) mutable {
          const Stencil stencil{cells.data(), weights.data()};
          fill(
              stencil, [&](std::size_t k) { return points.axis(k)[i]; }, integrates);
          // Each of the two sweeps has half of the point's own layer.
          for (std::size_t j = 0; rows != nullptr && j < count_; ++j) {
            weights[(3 * last + 1) * count_ + j] /= 2;
          }
          combine(last, rows != nullptr ? *rows : table_rows(stencil), stencil, values);
        };
  };
  Columns found(points.size, count_);
  if (!table_.empty()) {
    auto visit = make_visitor();
    ByScale values{};
    for (std::size_t i = 0; i < points.size; ++i) {
      visit(i, nullptr, values.data());
      for (std::size_t j = 0; j < count_; ++j) {
        found.axis(j)[i] = values[j];
      }
    }
    return found;
  }
  std::vector<std::vector<std::uint32_t>> by_layer(masses_.layers());
  for (std::uint32_t i = 0; i < points.size; ++i) {
    by_layer[axes_[last].cell_of(points.axis(last)[i])].push_back(i);
  }
  const Buffer<double> halves(2 * points.size * count_);
  work.parallel_for(2, [&](std::size_t falls) {
    auto visit = make_visitor();
    sweep(falls == 0, false, work, [&](std::size_t layer, const auto& /*masses*/, Rows rows) {
      std::swap(rows[0], rows[2 * falls]);
      for (const std::size_t i : by_layer[layer]) {
        visit(i, &rows, halves.data() + (falls * points.size + i) * count_);
      }
    });
  });
  for (std::size_t i = 0; i < points.size; ++i) {
    for (std::size_t j = 0; j < count_; ++j) {
      found.axis(j)[i] =
          halves.data()[i * count_ + j] + halves.data()[(points.size + i) * count_ + j];
    }
  }
  return found;
}

Columns GridMeans::means_at(ColumnsView points, Work work) const {
  return values_at(points, false, work);
}

std::size_t GridMeans::block() const {
  return table_.empty() ? std::min<std::size_t>(masses_.layer_size() * masses_.layers(), 1 << 20)
                        : FadingMeans::block();
}

double GridMeans::cost() const {
  const double sweeps = table_.empty() ? real(strides_.back()) / real(block()) : 0;
  return 30 * std::pow(3.0, real(axes_.size())) + sweeps;
}

/// By Green's theorem, with the antiderivative along the first axis.
std::vector<double> GridMeans::integrals(const std::vector<Piece>& pieces, Work work) const {
  std::vector<double> totals(count_);
  std::array<std::vector<double>, 3> nodes;  // Two coordinates and a weight.
  for (const Piece& piece : pieces) {
    for (const auto& [from, to, density] : piece.edges()) {
      const double decay = std::abs(to[0] - from[0]) * axes_[0].fastest() +
                           std::abs(to[1] - from[1]) * axes_[1].fastest();
      for (const auto [share, weight] :
           from[1] == to[1] ? std::vector<GaussNode>() : graded_nodes(decay)) {
        for (std::size_t k = 0; k < 2; ++k) {  // A place on a line would count as below it.
          nodes[k].push_back(std::max(std::lerp(from[k], to[k], share),
                                      std::nextafter(piece.corner[k], HUGE_VAL)));
        }
        nodes[2].push_back(weight * density * (to[1] - from[1]));
      }
    }
    if (nodes[2].size() > 1'000'000 || &piece == &pieces.back()) {
      Columns places(nodes[2].size(), 2);
      std::ranges::copy(nodes[0], places.axis(0));
      std::ranges::copy(nodes[1], places.axis(1));
      Columns values = values_at(places.view(), true, work);
      for (std::size_t j = 0; j < count_; ++j) {
        totals[j] += std::inner_product(nodes[2].begin(), nodes[2].end(), values.axis(j), 0.0);
      }
      nodes = {};
    }
  }
  return totals;
}

double grid_region_mean(const Masses& masses, const std::vector<Piece>& pieces, const Box& region,
                        Work work) {
  const GridMeans grid(masses, region, false, work);
  return volume_between(region.lower(), region.upper()) *
         (grid.means(work)[0] + 2 * grid.integrals(pieces, work)[0]);
}

std::vector<double> grid_cell_means(const Masses& masses, const std::vector<Piece>& pieces,
                                    const Tiling& tiling, Work work) {
  std::vector<double> means(tiling.size());
  work.parallel_for(tiling.size(), [&](std::size_t cell) {
    const auto [p, q] = tiling.strips_of(cell);
    const auto& [x, y] = tiling.cuts;
    means[cell] = grid_region_mean(
        masses, pieces, Box({x.line(p), y.line(q)}, {x.line(p + 1), y.line(q + 1)}), work);
  });
  return means;
}

}  // namespace cornerstat::detail
