#pragma once

#include <optional>
#include <vector>

#include "cornerstat/execution.hpp"
#include "cornerstat/points.hpp"
#include "cornerstat/window.hpp"

// The classical summaries. Distances are Euclidean in the data's own units, and memory is O(n).
// All need at least two points.
namespace cornerstat {

/// From each point to its nearest neighbour.
std::vector<double> nearest_neighbour_distances(PointsView points, const Execution& execution = {});

/// The mean nearest-neighbour distance over its value for a Poisson process: below 1 for
/// clustering, above for regularity.
struct ClarkEvans {
  double uncorrected{};
  std::optional<double> donnelly{};  ///< With Donnelly's edge correction, in a rectangle.
};

ClarkEvans clark_evans(PointsView points, const Window& window, const Execution& execution = {});

enum class EdgeCorrection {
  automatic,  ///< `translation` in a box, and `none` in a polygon. Results never report this.
  none,
  translation,  ///< In a box of any dimension.
  isotropic,    ///< Ripley's, in a rectangle.
};

struct RipleyOptions {
  /// Increasing. By default 100 equal steps up to a quarter of the window's shortest side, or up to
  /// the radius that holds 1,000 neighbours on average if that is less.
  std::vector<double> radii{};

  EdgeCorrection correction = EdgeCorrection::automatic;
};

struct RipleyResult {
  std::vector<double> radii{};
  std::vector<double> k{};
  std::vector<double> l{};  ///< The radius of a ball of volume K: about r for random points.
  EdgeCorrection correction{};
};

RipleyResult ripley_k(PointsView points, const Window& window, const RipleyOptions& options = {},
                      const Execution& execution = {});

}  // namespace cornerstat
