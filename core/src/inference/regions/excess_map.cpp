#include "cornerstat/excess_map.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "cornerstat/error.hpp"
#include "null/null.hpp"

// As a function of a point, the kernel at a pixel's centre is linear between centres. So sharing
// each point linearly between the centres around it, and the two ends of the axis, loses nothing.
namespace cornerstat {
namespace detail {
namespace {

std::vector<std::size_t> checked_axes(const ExcessMapOptions& options, std::size_t dim) {
  constexpr double most_pixels = 5e6;
  std::vector<std::size_t> axes = options.axes;
  for (std::size_t k = 0; options.axes.empty() && k < std::min<std::size_t>(dim, 2); ++k) {
    axes.push_back(k);
  }
  if (std::set(axes.begin(), axes.end()).size() < axes.size() || std::ranges::max(axes) >= dim) {
    throw InputError(fmt::format("the map's axes must be different ones of the points' {}", dim));
  }
  if (options.resolution < 1 ||
      std::pow(real(options.resolution) + 2, real(axes.size())) > most_pixels) {
    throw InputError(fmt::format(
        "the resolution is {}; it must be at least 1, and give at most {:.0f} pixels on {} axes",
        options.resolution, most_pixels, axes.size()));
  }
  return axes;
}

/// The points' weights on the tensor grid of `nodes`, adding up to 1.
std::vector<double> shared_out(ColumnsView points, const std::vector<double>& nodes, Work work) {
  const std::size_t pixels = nodes.size() - 2;
  std::vector<double> weights(cell_count(Grid(points.dim, nodes.size())));
  std::vector<std::pair<std::size_t, double>> parts;
  for (std::size_t i = 0; i < points.size; ++i) {
    parts.assign(1, {0, 1 / real(points.size)});
    for (std::size_t k = 0; k < points.dim; ++k) {
      const double x = points.axis(k)[i];
      const auto below = static_cast<std::size_t>(std::lround(x * real(pixels)));
      const double share = (x - nodes[below]) / (nodes[below + 1] - nodes[below]);
      for (std::size_t j = 0, count = parts.size(); j < count; ++j) {
        const auto [node, weight] = parts[j];
        parts[j] = {node * nodes.size() + below, weight * (1 - share)};
        parts.emplace_back(parts[j].first + 1, weight * share);
      }
    }
    for (const auto& [node, weight] : parts) {
      weights[node] += weight;
    }
    if (i % 65536 == 65535) {
      work.advance(0);
    }
  }
  return weights;
}

/// Applies 1 - |a - b| along the first axis, drops that axis's two ends, and makes it the last.
std::vector<double> smoothed(const std::vector<double>& weights, const std::vector<double>& nodes) {
  const std::size_t pixels = nodes.size() - 2;
  const std::size_t lines = weights.size() / nodes.size();
  std::vector<double> values(lines * pixels);
  for (std::size_t line = 0; line < lines; ++line) {
    for (const bool rising : {true, false}) {
      double mass = 0;
      double moment = 0;
      for (std::size_t step = 0; step <= pixels; ++step) {
        const std::size_t j = rising ? step : pixels + 1 - step;
        const double weight = weights[j * lines + line];
        if (step > 0) {
          values[line * pixels + j - 1] += mass - std::abs(mass * nodes[j] - moment) + weight / 2;
        }
        mass += weight;
        moment += weight * nodes[j];
      }
    }
  }
  return values;
}

void find_extremes(ExcessMap& map, const Window& window) {
  const Grid pixels(map.axes.size(), map.centres[0].size());
  const auto extreme = [&](double sign) {
    Extreme best;
    std::pair rank{false, -HUGE_VAL};
    for (std::size_t pixel = 0; pixel < map.values.size(); ++pixel) {
      if (rank.first && sign * map.values[pixel] <= rank.second) {
        continue;
      }
      std::vector<double> at;
      for (const std::size_t j : cell_index(pixels, pixel)) {
        at.push_back(map.centres[at.size()][j]);
      }
      const std::pair own{window.contains(PointsView::row_major(at.data(), 1, at.size()), 0),
                          sign * map.values[pixel]};
      if (own > rank) {
        rank = own;
        best = {at, map.values[pixel]};
      }
    }
    return best;
  };
  map.highest = extreme(1);
  map.lowest = extreme(-1);
}

}  // namespace
}  // namespace detail

ExcessMap excess_map(PointsView points, const Window& window, const ExcessMapOptions& options) {
  using namespace detail;
  Job job(options.execution);
  const Work work(job);
  const Frame frame(points, window, work);
  ExcessMap map{.window = frame.summary(), .axes = checked_axes(options, points.dim())};
  const std::size_t dim = map.axes.size();
  const bool is_whole = dim == points.dim() && std::ranges::is_sorted(map.axes);
  auto null = null_of(frame, work);
  if (!is_whole) {
    null = null->projected(map.axes);
  }
  const Columns all = frame.to_unit_cube(points, work);
  Columns unit(points.size(), dim);
  std::vector<double> nodes{0};
  for (std::size_t j = 0; j < options.resolution; ++j) {
    nodes.push_back((real(j) + 0.5) / real(options.resolution));
  }
  nodes.push_back(1);
  for (std::size_t k = 0; k < dim; ++k) {
    const std::size_t axis = map.axes[k];
    std::copy_n(all.view().axis(axis), points.size(), unit.axis(k));
    auto& centres = map.centres.emplace_back(nodes.begin() + 1, nodes.end() - 1);
    for (double& x : centres) {
      x = std::lerp(map.window.lower[axis], map.window.upper[axis], x);
    }
  }

  map.values = shared_out(unit.view(), nodes, work);
  for (std::size_t k = 0; k < dim; ++k) {
    map.values = smoothed(map.values, nodes);
  }
  CompensatedSum constant = null->kernel_mean();
  constant += null->kernel_sum(unit.view(), work) / -real(points.size());
  const Grid pixels(dim, options.resolution);
  std::vector<double> place(dim);
  for (std::size_t pixel = 0; pixel < map.values.size(); ++pixel) {
    std::ranges::transform(cell_index(pixels, pixel), place.begin(),
                           [&](std::size_t j) { return nodes[j + 1]; });
    const double mean = null->kernel_mean_at(place);
    map.values[pixel] =
        std::ldexp(map.values[pixel] - mean + constant.value(), -static_cast<int>(dim));
  }
  find_extremes(map, is_whole ? window : Window::data_bounds());
  // The mean of h² over both its arguments, over n.
  const double d = real(dim);
  map.noise = std::sqrt((std::pow(8, -d) - 2 * std::pow(9.0 / 80, d) + std::pow(9, -d)) /
                        real(points.size()));
  work.advance();
  return map;
}

}  // namespace cornerstat
