#include "simulate/rounding.hpp"

#include <array>
#include <cmath>

// Whether coordinates were rounded down, up or to nearest. Each rule gives a point a cell, and the
// chance of that cell is the rule's likelihood. In an even box only the cells at the edges differ.

#include "geometry/density.hpp"

namespace cornerstat::detail {
namespace {

constexpr std::array rounding_rules{Rounding::nearest, Rounding::down, Rounding::up};

/// The first and the last node that any point has, and how many points are at each and in all.
struct EndNodes {
  double first = HUGE_VAL;
  double last = -HUGE_VAL;
  double at_first = 0;
  double at_last = 0;
  double all = 0;
};

EndNodes end_nodes(PointsView points, std::size_t k, const AxisCells& cells) {
  const double half = cells.lattice.step / 2;
  EndNodes ends;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (const auto node = cells.lattice.node_of(cells.axis.from_window(points(i, k)))) {
      ends.at_first = (*node < ends.first - half ? 0 : ends.at_first);
      ends.at_last = (*node > ends.last + half ? 0 : ends.at_last);
      ends.first = std::min(ends.first, *node);
      ends.last = std::max(ends.last, *node);
      ends.at_first += *node < ends.first + half ? 1 : 0;
      ends.at_last += *node > ends.last - half ? 1 : 0;
      ++ends.all;
    }
  }
  return ends;
}

Rounding rule_in_box(AxisCells cells, const EndNodes& ends) {
  const double step = cells.lattice.step;
  // A value that was not rounded may pass for a node that its rule would never give.
  const double least = cells.lattice.fit == Lattice::Fit::loose ? 1e-3 : 0;
  const auto log_likelihood = [&](Rounding rounding) {
    cells.rounding = rounding;
    const auto term = [&](double node, double count) {
      const double from = node - cells.below();
      const double inside =
          std::min(cells.axis.upper(), from + step) - std::max(cells.axis.lower(), from);
      return count * std::log(std::max(least, inside / step));
    };
    // Lengths that are equal but for rounding must not decide.
    const double benefit_of_doubt = rounding == Rounding::nearest ? 1e-6 : 0;
    return term(ends.first, ends.at_first) + term(ends.last, ends.at_last) + benefit_of_doubt;
  };
  return std::ranges::max(rounding_rules, {}, log_likelihood);
}

/// The window moves with the points, so the rule matters only to values that were not rounded. But
/// the true edges may cut through the outer cells, and their counts say how much was inside.
void fit_to_bounds(AxisCells& cells, const EndNodes& ends) {
  const double step = cells.lattice.step;
  const double above = cells.axis.upper() - ends.last;
  const double below = ends.first - cells.axis.lower();
  cells.rounding = std::max(above, below) <= step / 2 || std::max(above, below) > step
                       ? Rounding::nearest
                       : (above > below ? Rounding::down : Rounding::up);
  const double inner_cells = std::round((ends.last - ends.first) / step) - 1;
  const double inner_points = ends.all - ends.at_first - ends.at_last;
  const auto reach = [&](double count) {
    const double filled = inner_points > 0 ? std::min(1.0, count * inner_cells / inner_points) : 1;
    return step * (filled - 0.5);
  };
  const double shift = step / 2 - cells.below();
  cells.lower = cells.axis.to_window(ends.first - reach(ends.at_first) + shift);
  cells.upper = cells.axis.to_window(ends.last + reach(ends.at_last) + shift);
}

/// Of a sample of the points in any window, with each cell's chance from the density at the middles
/// of its halves. That is exact where the cells are pixels. Elsewhere it is rough, so no one point
/// may count against a rule by more than a factor of about 50.
double log_likelihood_of(PointsView points, const Window& window,
                         const std::vector<AxisCells>& cells) {
  const std::size_t dim = points.dim();
  const std::size_t probes = std::size_t{1} << std::min<std::size_t>(dim, 3);
  std::array<double, max_dim> place{};
  double total = 0;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 16'384) {
    double mean = 0;
    for (std::size_t probe = 0; probe < probes; ++probe) {
      for (std::size_t k = 0; k < dim; ++k) {
        const auto [from, to] = cells[k].whole_cell(points(i, k));
        place[k] = std::lerp(from, to, ((probe >> (k % 3)) & 1U) == 0 ? 0.25 : 0.75);
      }
      mean += density_at(window, place.data(), dim) / real(probes);
    }
    for (std::size_t k = 0; k < dim; ++k) {
      place[k] = points(i, k);
    }
    total += std::log(mean + density_at(window, place.data(), dim) / 50 + 1e-300);
  }
  return total;
}

/// Whether the nodes are the borders of the intensity's cells, as pixels' numbers are.
bool numbers_pixels(PointsView points, std::size_t k, const Window& window,
                    const AxisCells& cells) {
  const std::span borders = density_borders(window, k);
  if (borders.empty()) {
    return false;
  }
  const std::size_t middle = (borders.size() - 1) / 2;
  const double start = cells.axis.from_window(borders[middle]);
  const double step = cells.lattice.step;
  const double node = cells.lattice.fit == Lattice::Fit::loose
                          ? cells.lattice.origin
                          : cells.axis.from_window(points(0, k));
  return std::abs(cells.axis.from_window(borders[middle + 1]) - start - step) < step / 100 &&
         std::abs(std::remainder(node - start, step)) < step / 10;
}

/// Starts from rounding down for pixels' numbers, and otherwise to nearest. Tries each rule on all
/// the `open` axes and then on each, and takes any that is 100 times as likely.
void choose_rules(PointsView points, const Window& window, const std::vector<std::size_t>& open,
                  std::vector<AxisCells>& cells) {
  std::vector<std::vector<std::size_t>> choices{open};
  for (const std::size_t k : open) {
    cells[k].rounding =
        numbers_pixels(points, k, window, cells[k]) ? Rounding::down : Rounding::nearest;
    choices.push_back({k});
  }
  double best = log_likelihood_of(points, window, cells) + std::log(100.0);
  for (const auto& axes : choices) {
    for (const Rounding rule : rounding_rules) {
      std::vector<AxisCells> trial = cells;
      std::ranges::for_each(axes, [&](std::size_t k) { trial[k].rounding = rule; });
      if (const double own = log_likelihood_of(points, window, trial); own > best) {
        best = own;
        cells = std::move(trial);
      }
    }
  }
}

}  // namespace

std::vector<AxisCells> rounding_cells(PointsView points, const Frame& frame,
                                      const std::vector<Lattice>& lattices, Rounding rounding) {
  const bool is_asked = rounding != Rounding::automatic;
  std::vector<AxisCells> cells;
  std::vector<std::size_t> open;
  for (std::size_t k = 0; k < points.dim(); ++k) {
    AxisCells& own = cells.emplace_back(AxisCells{{frame, k},
                                                  lattices[k],
                                                  is_asked ? rounding : Rounding::nearest,
                                                  frame.box().lower()[k],
                                                  frame.box().upper()[k]});
    if (own.lattice.step == 0 || own.lattice.fit == Lattice::Fit::unknown) {
      own.rounding = frame.window().estimated() ? Rounding::nearest : own.rounding;
    } else if (frame.window().estimated()) {
      fit_to_bounds(own, end_nodes(points, k, own));
    } else if (!is_asked && is_box(frame.window())) {
      own.rounding = rule_in_box(own, end_nodes(points, k, own));
    } else if (!is_asked) {
      open.push_back(k);
    }
  }
  if (!open.empty()) {
    choose_rules(points, frame.window(), open, cells);
  }
  return cells;
}

}  // namespace cornerstat::detail
