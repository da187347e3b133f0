#include "cornerstat/regions.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"
#include "inference/regions/contributions.hpp"
#include "inference/shared/max_t.hpp"
#include "inference/shared/prepared.hpp"
#include "statistic/evaluate.hpp"

namespace cornerstat {
namespace detail {
namespace {

Grid default_grid(std::size_t dim) {
  Grid grid(dim, 1);
  std::fill_n(grid.begin(), std::min<std::size_t>(dim, 5), dim == 1 ? 8 : (dim <= 3 ? 6 - dim : 2));
  return grid;
}

std::vector<Grid> checked_grids(const RegionsOptions& options, std::size_t dim) {
  std::vector<Grid> grids = options.grids;
  if (grids.empty() && options.boxes.empty()) {
    grids.push_back(default_grid(dim));
  }
  double total = real(options.boxes.size());
  for (Grid& grid : grids) {
    if ((grid.size() != 1 && grid.size() != dim) || std::ranges::count(grid, 0) > 0) {
      throw InputError(fmt::format(
          "a grid needs a positive number of cells for each of the {} axes, or one for all", dim));
    }
    grid.resize(dim, Grid::value_type{grid[0]});
    double cells = 1;
    for (const std::size_t count : grid) {
      cells *= real(count);
    }
    total += cells;
  }
  if (total > max_regions) {
    throw InputError(fmt::format(
        "that makes {:.6g} regions, and the limit is {}; use a coarser grid, with 1 for the axes "
        "that need no cutting",
        total, max_regions));
  }
  return grids;
}

/// The user's boxes, cut to the window's bounds and mapped to the unit cube.
std::vector<Box> unit_boxes(const std::vector<Box>& boxes, const Box& window) {
  std::vector<Box> unit;
  for (const Box& box : boxes) {
    if (box.dim() != window.dim()) {
      throw InputError(fmt::format("box {} has dimension {}; give a range for each of the {} axes",
                                   unit.size() + 1, box.dim(), window.dim()));
    }
    auto [lower, upper] = std::pair{box.lower(), box.upper()};
    for (std::size_t k = 0; k < box.dim(); ++k) {
      const double side = window.upper()[k] - window.lower()[k];
      lower[k] = std::max(0.0, (lower[k] - window.lower()[k]) / side);
      upper[k] = std::min(1.0, (upper[k] - window.lower()[k]) / side);
      if (!(upper[k] - lower[k] > 1e-12)) {
        throw InputError(fmt::format(
            "box {} has no part inside the window on axis {}; give it in the data's units",
            unit.size() + 1, k + 1));
      }
    }
    unit.emplace_back(std::move(lower), std::move(upper));
  }
  return unit;
}

double volume_of(const Box& box) { return volume_between(box.lower(), box.upper()); }

void add_cells(const Grid& grid, std::size_t position, ColumnsView unit, const Box& window,
               std::vector<RegionResult>& regions) {
  const std::size_t first = regions.size();
  for (std::size_t cell = 0; cell < cell_count(grid); ++cell) {
    RegionResult& region = regions.emplace_back();
    region.grid = position;
    region.index = cell_index(grid, cell);
    for (std::size_t k = 0; k < unit.dim; ++k) {
      const auto line = [&](std::size_t j) {
        const double lower = window.lower()[k];
        return j == grid[k] ? window.upper()[k]
                            : lower + (window.upper()[k] - lower) * real(j) / real(grid[k]);
      };
      region.lower.push_back(line(region.index[k]));
      region.upper.push_back(line(region.index[k] + 1));
    }
  }
  std::vector<std::size_t> cells(unit.size);
  for (std::size_t k = 0; k < unit.dim; ++k) {
    const Cuts cuts = Cuts::even(grid[k]);
    for (std::size_t i = 0; i < unit.size; ++i) {
      cells[i] = cells[i] * grid[k] + cuts.strip_of(unit.axis(k)[i]);
    }
  }
  for (const std::size_t cell : cells) {
    ++regions[first + cell].count;
  }
}

/// Each region's place, and its count beside the expected one.
std::vector<RegionResult> described(const std::vector<Grid>& grids, const std::vector<Box>& boxes,
                                    const Contributions& regional, const Prepared& prepared,
                                    ColumnsView unit) {
  const Box& window = prepared.frame().box();
  std::vector<RegionResult> regions;
  for (std::size_t g = 0; g < grids.size(); ++g) {
    add_cells(grids[g], g, unit, window, regions);
  }
  for (std::size_t b = 0; b < boxes.size(); ++b) {
    RegionResult& region = regions.emplace_back();
    region.index = {b};
    for (std::size_t k = 0; k < unit.dim; ++k) {
      region.lower.push_back(std::max(window.lower()[k], boxes[b].lower()[k]));
      region.upper.push_back(std::min(window.upper()[k], boxes[b].upper()[k]));
    }
    const Window box(boxes[b]);
    for (std::size_t i = 0; i < unit.size; ++i) {
      region.count += box.contains(prepared.points(), i) ? 1 : 0;
    }
  }
  for (std::size_t r = 0; r < regions.size(); ++r) {
    const Box& box = regional.boxes()[r];
    regions[r].expected = real(unit.size) * prepared.null().mass(box.lower(), box.upper());
  }
  return regions;
}

std::vector<double> adjusted_p_values(std::span<const double> observed,
                                      const Contributions& regional, const NullModel& model,
                                      const ReplicateRange& range, const RegionsOptions& options,
                                      Work work) {
  const std::size_t width = observed.size();
  const Simulation simulation =
      patterns_one_by_one(model, width, regional.cost() * model.cost(), 0,
                          [&](const Columns& unit, std::span<double> row, Work share) {
                            regional(unit.view(), row, share);
                          });
  const double tie_tolerance = Formula(model.n, model.dim()).tie_tolerance() *
                               volume_of(std::ranges::max(regional.boxes(), {}, volume_of));
  if (options.studentise) {
    return studentised_max_t(observed, keep_replicates(simulation, range, work), tie_tolerance,
                             options.step_down)
        .p_values();
  }
  MaxT tally(observed, std::vector(width, 0.0), std::vector(width, 1.0), tie_tolerance,
             options.step_down);
  run_simulation(simulation, range, work,
                 [&](ReplicateRange, std::span<const double> rows) { tally.add(rows); });
  return tally.p_values();
}

void warn_of_design(const Contributions& regional, RegionsResult& result) {
  const auto [least, most] = std::ranges::minmax(regional.boxes(), {}, volume_of);
  if (!result.studentised && volume_of(most) > 1.5 * volume_of(least)) {
    result.warnings.push_back({Warning::Kind::unequal_regions,
                               "the regions differ in size and are not studentised, so the smaller "
                               "ones can hardly be significant"});
  }
  if (result.replicates < 19) {
    result.warnings.push_back(
        {Warning::Kind::few_replicates, "with fewer than 19 replicates no region can reach 0.05"});
  }
}

}  // namespace
}  // namespace detail

RegionsResult regions(PointsView points, const Window& window, const RegionsOptions& options) {
  using namespace detail;
  const ReplicateRange range{.seed = resolve_seed(options.seed), .count = options.replicates};
  check_range(range);
  RegionsResult result;
  result.grids = checked_grids(options, checked_dim(points.dim()));
  result.studentised = options.studentise;
  result.step_down = options.step_down;
  result.replicates = range.count;
  result.seed = range.seed;

  Job job(options.execution);
  const Work work(job);
  const Prepared prepared(points, window, {}, work);
  const Contributions regional(prepared.null(), result.grids,
                               unit_boxes(options.boxes, prepared.frame().box()), work);
  const double share = 1 / real(range.count + 1);
  static_cast<StatisticResult&>(result) = prepared.result_of(prepared.observe(work.part(0)));
  const Columns unit = prepared.frame().to_unit_cube(points, work);
  std::vector<double> observed(regional.boxes().size());
  regional(unit.view(), observed, work.part(share));
  const auto p_values =
      adjusted_p_values(observed, regional, prepared.model(), range, options, work.part(1 - share));

  result.regions = described(result.grids, options.boxes, regional, prepared, unit.view());
  for (std::size_t r = 0; r < observed.size(); ++r) {
    result.regions[r].contribution = observed[r];
    result.regions[r].p_adjusted = p_values[r];
  }
  prepared.warn_of_empty_window(result.warnings);
  prepared.warn_of_rounding(result.n, result.warnings);
  warn_of_design(regional, result);
  return result;
}

}  // namespace cornerstat
