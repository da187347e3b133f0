#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cornerstat/error.hpp"
#include "cornerstat/raster.hpp"
#include "geometry/outline.hpp"

// Run r has the sides 2r, on its left, and 2r + 1. The outline goes down left sides and up right
// ones. Between two rows it runs where just one of them is set, so it joins their sides in pairs.

namespace cornerstat {
namespace {

/// Calls visit(below, above) for each run of one row and each of the next that it shares an edge
/// with.
template <class Runs, class Visit>
void for_each_contact(const Runs& runs, Visit visit) {
  for (std::size_t below = 0, above = 0; above < runs.size();) {
    const auto &a = runs[below], &b = runs[above];
    if (a.row + 1 == b.row && a.first < b.end && b.first < a.end) {
      visit(below, above);
    }
    ++(std::pair{a.row + 1, a.end} < std::pair{b.row, b.end} ? below : above);
  }
}

/// For each run, the first of those that it is connected to.
template <class Runs>
std::vector<std::size_t> connected(const Runs& runs) {
  std::vector<std::size_t> roots(runs.size());
  std::iota(roots.begin(), roots.end(), 0);
  const auto root_of = [&roots](std::size_t run) {
    while (roots[run] != run) {
      run = roots[run] = roots[roots[run]];
    }
    return run;
  };
  for_each_contact(runs, [&](std::size_t below, std::size_t above) {
    const std::size_t a = root_of(below);
    const std::size_t b = root_of(above);
    roots[std::max(a, b)] = std::min(a, b);
  });
  std::ranges::transform(roots, roots.begin(), [&](std::size_t parent) { return roots[parent]; });
  return roots;
}

template <class Runs>
std::uint32_t column_of_side(const Runs& runs, std::size_t side) {
  return side % 2 == 0 ? runs[side / 2].first : runs[side / 2].end;
}

/// The side that the outline takes after each. Where two pixels meet at a corner it keeps them
/// apart, unless they are connected elsewhere. Then no ring touches itself.
template <class Runs>
std::vector<std::size_t> next_sides(const Runs& runs, const std::vector<std::size_t>& roots) {
  const std::size_t count = 2 * runs.size();
  std::vector<std::size_t> next(count);
  const auto place = [&](std::size_t side, std::uint32_t rise) {
    return side < count ? std::pair{runs[side / 2].row + rise, column_of_side(runs, side)}
                        : std::pair{~0U, 0U};
  };
  std::size_t top = 0;
  std::size_t bottom = 0;
  std::size_t arriving = 0;
  std::size_t leaving = 0;
  for (std::size_t k = 0; k < 2 * count; ++k) {
    const bool is_top = place(top, 1) == place(bottom, 0)
                            ? (top % 2 == 1) != (roots[top / 2] == roots[bottom / 2])
                            : place(top, 1) < place(bottom, 0);
    const std::size_t side = (is_top ? top : bottom)++;
    (is_top == (side % 2 == 1) ? arriving : leaving) = side;
    if (k % 2 == 1) {
      next[arriving] = leaving;
    }
  }
  return next;
}

}  // namespace

Mask::Mask(Polygon::Vertex origin, Polygon::Vertex step) : origin_(origin), step_(step) {
  for (std::size_t k = 0; k < 2; ++k) {
    if (!(std::abs(step[k]) > 1e-12 * std::abs(origin[k])) || std::isinf(step[k])) {
      throw InputError("the mask's pixels have no width, or are not finite; check its extent");
    }
  }
}

void Mask::add_row(std::span<const double> pixels) {
  constexpr std::size_t most_runs = 2'000'000;
  for (std::uint32_t first = 0, end = 0; first < pixels.size(); first = end) {
    const double value = pixels[first];
    for (end = first + 1; end < pixels.size() && pixels[end] == value;) {
      ++end;
    }
    if (value != 0 && !std::isnan(value)) {
      runs_.push_back({rows_, first, end, value});
    }
  }
  ++rows_;
  if (runs_.size() > most_runs) {
    throw InputError(
        fmt::format("the mask has over {} runs of equal pixels along its rows, which is the limit; "
                    "make it 0 and 1, remove its specks, or shrink it",
                    most_runs));
  }
}

Polygon Mask::polygon() const {
  std::vector<Run> joined;
  for (const Run& run : runs_) {
    if (!joined.empty() && joined.back().row == run.row && joined.back().end == run.first) {
      joined.back().end = run.end;
    } else {
      joined.push_back(run);
    }
  }
  return traced(joined);
}

std::map<double, Polygon> Mask::polygons() const {
  std::map<double, std::vector<Run>> by_value;
  for (const Run& run : runs_) {
    by_value[run.value].push_back(run);
  }
  std::map<double, Polygon> found;
  for (const auto& [value, runs] : by_value) {
    found.emplace(value, traced(runs));
  }
  return found;
}

Polygon Mask::traced(const std::vector<Run>& runs) const {
  if (runs.empty()) {
    throw InputError("every pixel of the mask is 0 or has no data; mark the region with others");
  }
  const std::vector<std::size_t> roots = connected(runs);
  const std::vector<std::size_t> next = next_sides(runs, roots);
  std::vector<Polygon::Part> parts;
  std::vector<std::size_t> part_of(runs.size());
  std::vector<bool> is_done(next.size());
  for (std::size_t start = 0; start < next.size(); ++start) {
    Polygon::Ring ring;
    for (std::size_t side = start; !is_done[side]; side = next[side]) {
      is_done[side] = true;
      const std::array columns{column_of_side(runs, side), column_of_side(runs, next[side])};
      const double y = origin_[1] + step_[1] * detail::real(runs[side / 2].row + side % 2);
      for (std::size_t k = 0; columns[0] != columns[1] && k < 2; ++k) {
        ring.push_back({origin_[0] + step_[0] * columns[k], y});
      }
    }
    if (!ring.empty() && start == 2 * roots[start / 2]) {
      part_of[start / 2] = parts.size();
      parts.push_back({std::move(ring)});
    } else if (!ring.empty()) {
      parts[part_of[roots[start / 2]]].holes.push_back(std::move(ring));
    }
  }
  return detail::Outline::polygon_of(std::move(parts));
}

}  // namespace cornerstat
