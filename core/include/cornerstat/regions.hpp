#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "cornerstat/replicates.hpp"
#include "cornerstat/statistic.hpp"
#include "cornerstat/warning.hpp"

namespace cornerstat {

inline constexpr std::size_t max_regions = 4096;

/// What a reader of the result must be told.
inline constexpr std::string_view regions_caveat =
    "The adjustment is weak: it limits false findings only if all the points are random, and only "
    "for regions chosen before seeing the data. A large contribution marks where the cumulative "
    "distributions differ, which need not be where points are in excess.";

/// The regions must be chosen before looking at the points, or the p-values mean nothing.
struct RegionsOptions {
  /// All the grids and boxes form one family. With neither there is one grid: 8, 4×4 or 3×3×3, and
  /// in higher dimension the halves of the first five axes.
  std::vector<Grid> grids{};
  std::vector<Box> boxes{};  ///< In the data's units. They may overlap, and are cut to the window.

  /// Compare each region in units of its own null spread. Off as in the paper, but the better
  /// choice when the regions differ in size.
  bool studentise = false;

  /// Compare each region with the largest of those that rank no higher, not of all.
  bool step_down = false;

  std::uint64_t replicates = default_replicates;
  std::optional<std::uint64_t> seed{};

  Execution execution{};
};

struct RegionResult {
  /// Its grid's position, and its own along each axis. For a box: absent, and its position.
  std::optional<std::size_t> grid{};
  std::vector<std::size_t> index{};

  std::vector<double> lower{};
  std::vector<double> upper{};

  /// The part of the statistic's integral that lies in the region. It shows where the cumulative
  /// distributions differ, which need not be where points are too many or too few.
  double contribution{};

  /// Max-T. For completely random points, the chance that any is at most α is at most α. Nothing
  /// is proved of the others once one region does depart.
  double p_adjusted{};

  std::size_t count{};  ///< The points in it. One on a line of a grid is in the upper cell.
  double expected{};    ///< n times its share of the window.
};

struct RegionsResult : StatisticResult {
  std::vector<Grid> grids{};  ///< With a number for every axis.

  /// Grid by grid, with the last axis changing fastest, and then the boxes.
  std::vector<RegionResult> regions{};

  bool studentised = false;
  bool step_down = false;
  std::uint64_t replicates{};
  std::uint64_t seed{};
  std::vector<Warning> warnings{};
};

/// Splits the statistic over regions. The contributions of any one grid add up to it.
RegionsResult regions(PointsView points, const Window& window, const RegionsOptions& options = {});

}  // namespace cornerstat
