#pragma once

#include <span>
#include <vector>

#include "cornerstat/scales.hpp"

namespace cornerstat {

/// The pairs number its square.
inline constexpr std::size_t max_pair_labels = 256;
/// A pair is tested if each label has this many points in the images that the two share.
inline constexpr std::size_t min_pair_points = 5;

/// What the points of a neighbouring label are compared with.
enum class Against {
  automatic,  ///< The others, or the window if there are only two labels.
  others,     ///< All the points that do not have the fixed label.
  window,     ///< Random places. The window must be the true one, or any two labels seem together.
};

struct PairsOptions {
  /// Each point's image or region. No pair across two counts, and their evidence is pooled.
  std::vector<std::size_t> within{};
  /// That of every image. By default each has the bounds of its own points.
  Window window = Window::data_bounds();
  /// Or one for each number in `within`. Only here may the bounds serve `Against::window`.
  std::vector<Window> windows{};
  /// As in `ScalesOptions`. By default they double from half the spacing of the points in the
  /// median image to four times it: finer ones rest on few pairs, and broader ones on few clumps.
  std::vector<double> scales{};
  Metric metric = Metric();
  Against against = Against::automatic;
  Execution execution{};
};

struct PairScale {
  double scale{};
  double observed{};  ///< The kernel's sum over the pairs of the two labels.
  double expected{};
  double ratio{};  ///< NaN if nothing was expected.
  double z{};      ///< It allows for the neighbour's own clustering.
  /// What it would be if the neighbour's points were independent, as shuffling takes them to be.
  double z_shuffled{};
  /// For this scale alone, with no allowance for the others.
  double p_upper{};
  double p_lower{};
  /// About 95% of unrelated pairs like this one have a ratio between these, at this scale alone.
  double ratio_lower{};
  double ratio_upper{};
};

/// Is there more of `label`, which is held fixed, around the points of `neighbour`?
struct PairResult {
  enum class Status {
    tested,
    too_few_points,
    no_shared_image,
    /// The neighbour is the only other label wherever the two meet, or no point is within reach.
    nothing_to_compare,
  };

  std::size_t label{};
  std::size_t neighbour{};
  /// Their points in the images that they share.
  std::size_t n_label{};
  std::size_t n_neighbour{};
  /// Unless it was tested the rest is void, and it does not count in the adjustments.
  Status status{};

  /// From 1: those with `p_bh` up to 0.05 and then the others, each by falling |log ratio|.
  std::size_t rank{};
  double p_value{};  ///< One for all the scales and both tails.
  double log10_p_value{};
  double p_holm{};
  double p_bh{};
  double scale{};                   ///< The one with the smallest tail.
  double ratio{};                   ///< There.
  std::vector<PairScale> scales{};  ///< Rising.
};

struct PairsResult {
  std::size_t n{};
  std::size_t dim{};
  WindowSummary window{};
  std::size_t n_images{};
  Against against{};
  std::vector<double> scales{};     ///< Rising.
  std::vector<PairResult> pairs{};  ///< Of unlike labels, by rising label and then neighbour.
  std::vector<Warning> warnings{};
};

/// Tests every ordered pair of labels for lying together or apart. `labels` has a number for each
/// point. Each label may cluster by itself, and nothing is simulated.
PairsResult pairs(PointsView points, std::span<const std::size_t> labels,
                  const PairsOptions& options = {});

}  // namespace cornerstat
