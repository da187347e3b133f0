#pragma once

#include <optional>
#include <vector>

#include "cornerstat/execution.hpp"
#include "cornerstat/jitter.hpp"
#include "cornerstat/metric.hpp"
#include "cornerstat/warning.hpp"
#include "cornerstat/window.hpp"

namespace cornerstat {

struct SpotsOptions {
  /// As in `ScalesOptions`. By default they double from half the spacing of the points to four
  /// times it, and on to a sixteenth of the window.
  std::vector<double> scales{};
  Metric metric = Metric();
  /// The chance that random points have any spot at all.
  double level = 0.05;
  /// By default 999, and 199 past 100,000 points.
  std::optional<std::uint64_t> replicates{};
  std::optional<std::uint64_t> seed{};
  /// As in `TestOptions`. A lattice that could make spots of itself is jittered in any case.
  bool jitter = false;
  Rounding rounding = Rounding::automatic;
  Execution execution{};
  std::vector<double> step{};  ///< As in `TestOptions`.
};

/// Neighbouring places with too many points around them, or too few.
struct Spot {
  enum class Kind { hot, cold };

  Kind kind{};
  /// The place and the scale at which it is strongest. The other fields are for those.
  std::vector<double> centre{};
  double scale{};
  double ratio{};  ///< Observed over expected, with each point weighted by the kernel.
  /// Adjusted over all places, all scales and both kinds.
  double p_adjusted{};
  /// The box around its places at that scale, and in the plane their outline in the window.
  std::vector<double> lower{};
  std::vector<double> upper{};
  std::vector<Polygon::Part> outline{};
};

struct SpotsResult {
  std::size_t n{};
  std::size_t dim{};
  WindowSummary window{};
  std::vector<double> scales{};  ///< Rising.
  double level{};
  /// That of the strongest place, whether or not it makes a spot: a test of complete randomness.
  double p_value{};
  std::vector<Spot> spots{};  ///< Those significant at the level, the strongest first.
  std::uint64_t replicates{};
  std::uint64_t seed{};
  std::vector<JitteredAxis> jittered{};
  std::vector<Warning> warnings{};
};

/// Finds the hot and cold spots, in one to three dimensions.
SpotsResult spots(PointsView points, const Window& window, const SpotsOptions& options = {});

}  // namespace cornerstat
