#include "commands/memory.hpp"

#include <cmath>

#include "read/limits.hpp"
#include "src/inference/spots/node_limit.hpp"
#include "src/support/system.hpp"

// Bytes at the peak. They are fitted to the section `growth` of `make
// bench`, and are meant to be a little above it.

namespace cornerstat::cli {
namespace {

struct Bytes {
  double shared = 0;
  double by_thread = 0;
  double most_threads = HUGE_VAL;  ///< That have such a part at once.
};

std::pair<double, double> range_on(PointsView points, std::size_t axis) {
  std::pair range{HUGE_VAL, -HUGE_VAL};
  for (std::size_t i = 0; i < points.size(); ++i) {
    range = {std::min(range.first, points(i, axis)), std::max(range.second, points(i, axis))};
  }
  return range;
}

/// Of the grids of `spots`. By default the finest has `each` across the points' spacing.
double nodes_for(const Input& input, double each, const std::vector<double>& scales,
                 const Metric& metric) {
  const PointsView points = input.points();
  const auto dim = static_cast<double>(points.dim());
  std::vector<double> sides;
  double fill = input.window().polygon() ? input.window().polygon()->area() : 1;
  for (std::size_t k = 0; k < points.dim() && !scales.empty(); ++k) {
    const auto& box = input.window().box();
    const auto [lower, upper] =
        box ? std::pair{box->lower()[k], box->upper()[k]} : range_on(points, k);
    const double unit = k < metric.unit_lengths.size() ? metric.unit_lengths[k] : 1;
    sides.push_back(metric.relative ? 1 : unit * (upper - lower));
    fill /= input.window().polygon() ? upper - lower : 1;
  }
  double total = scales.empty() ? static_cast<double>(points.size()) * std::pow(each, dim) /
                                      (1 - std::exp2(-dim))
                                : 0;
  for (const double scale : scales) {
    double nodes = fill;
    std::ranges::for_each(sides, [&](double side) { nodes *= 2 + side / scale; });
    total += nodes;
  }
  // More are refused, as are scales that are not positive.
  return total < detail::most_spot_nodes ? total : detail::most_spot_nodes;
}

Bytes bytes_for(const Input& input, Load load, const std::vector<double>& given,
                const Metric& metric) {
  const auto n = static_cast<double>(input.points().size());
  const auto dim = static_cast<double>(input.points().dim());
  const double coordinates = 8 * n * dim;
  // Given scales need their halves too.
  const double scales = std::max(3 + std::log2(n) / dim, 2 * static_cast<double>(given.size()));
  std::vector<double> sizes(input.label_names().size() + 1, input.labels().empty() ? n : 0);
  std::ranges::for_each(input.labels(), [&sizes](std::size_t label) { ++sizes[label]; });
  const double largest = std::ranges::max(sizes);
  switch (load) {
    case Load::law:
      return {(dim > 2 && dim < 7 ? 8 : 5) * coordinates};
    case Load::simulation:
      return {3 * coordinates, (dim > 2 ? 6 : 4.5) * coordinates * largest / n};
    case Load::spots: {
      const double nodes = nodes_for(input, 2, given, metric);
      return {4 * coordinates + 17 * nodes, 2 * coordinates + 8 * nodes};
    }
    case Load::mark_spots: {
      const double nodes = nodes_for(input, 4, given, metric);
      return {8 * coordinates + (input.labels().empty() ? 26 : 58) * nodes,
              3 * coordinates + 8 * nodes};
    }
    case Load::marks: {
      const Adjustment& adjustment = input.adjustment();
      const double width =
          static_cast<double>(adjustment.covariates.size()) + (adjustment.has_counts() ? 1 : 0);
      const double fitted = width > 0 ? 220 + 10 * (scales + 2) * (width + 1) : 0;
      const auto columns =
          static_cast<double>(std::max(input.marks().marks.size(), input.marks().labels.size()));
      // Columns are taken in blocks of four million values.
      return {4 * coordinates + n * (60 + 9 * scales + fitted), 4 * coordinates + 90 * n,
              std::clamp(columns, 1.0, 1 + 4e6 / n)};
    }
    case Load::pairs:
    case Load::cohort:
      return {6 * coordinates + 40 * n, largest * (load == Load::pairs ? 250 + 75 * scales : 650),
              n / largest};
  }
  return {};
}

}  // namespace

Load load_of(const Input& input, Method method, std::size_t most_axes) {
  const bool is_plain = !input.window().intensity() && input.habitat().empty();
  const bool has_law = input.points().dim() <= (is_plain ? most_axes : 3);
  return method == Method::asymptotic || (method == Method::automatic && has_law)
             ? Load::law
             : Load::simulation;
}

void require_memory(const Input& input, Load load, unsigned threads,
                    const std::vector<double>& scales, const Metric& metric) {
  const auto n = static_cast<double>(input.points().size());
  auto [shared, by_thread, most_threads] = bytes_for(input, load, scales, metric);
  for (const Mark& column : input.marks().marks) {
    shared += 16 * static_cast<double>(column.values.size());
  }
  // A raster's sums are found for half a million points at a time, at every scale.
  const double cells = input.window().intensity()
                           ? static_cast<double>(input.window().intensity()->values().size())
                           : 0;
  for (const CovariateMap& map : input.habitat().covariates) {
    shared += 16 * static_cast<double>(map.values().size());
  }
  if (cells > 0 || !input.habitat().empty()) {
    shared += 60 * cells + 40 * n + 300 * std::min(n, 1e6);
  }
  const double working = std::min<double>(
      most_threads, threads > 0 ? threads : std::max(1U, detail::allowed_processors()));
  require_bytes(shared + working * by_thread, n, input.source().file,
                working > 1 && by_thread > 0 ? "fewer --threads, " : "");
}

}  // namespace cornerstat::cli
