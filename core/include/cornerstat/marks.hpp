#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cornerstat/scales.hpp"

namespace cornerstat {

inline constexpr std::size_t max_labels = 10'000;
inline constexpr std::size_t max_covariates = 32;

/// A number for each point.
struct Mark {
  std::vector<double> values{};
  /// If given, the points that have those values, each once. The others have 0.
  std::optional<std::vector<std::size_t>> points{};
  /// If this is 1 for the points with a label, that label.
  std::optional<std::size_t> label{};
};

/// Marks that are read a block at a time.
struct MarkSource {
  std::size_t count{};
  /// One mark or more, from `first` on. It is called in order, on the calling thread. Counts that
  /// have no totals are read twice over.
  std::function<std::vector<Mark>(std::size_t first)> read{};
};

/// A mark for each label that occurs, rising; or of just two, for the rarer.
std::vector<Mark> marks_of_labels(std::span<const std::size_t> labels);

struct Covariate {
  std::string name{};  ///< For messages.
  std::vector<double> values{};
};

/// What is taken out of marks before they are tested. What is left is only nearly exchangeable, so
/// even shuffles are then not exact.
struct Adjustment {
  /// The values are raw counts, whose means are in proportion to each point's total.
  bool counts = false;
  /// Those totals, such as a cell's depth or a place's population. They imply `counts`. By default
  /// they are the sums of the marks.
  std::vector<double> totals{};
  /// Each mark's linear dependence on these, with one slope for all the groups of `within`.
  std::vector<Covariate> covariates{};

  [[nodiscard]] bool has_counts() const { return counts || !totals.empty(); }
};

struct MarksOptions {
  /// Each point's group, if marks are to be shuffled inside groups. No pair across two counts.
  std::vector<std::size_t> within{};
  /// It only sets the sides of the axes, for the paper's kernel and for a relative metric.
  Window window = Window::data_bounds();
  /// As in `ScalesOptions`. By default they halve from the size of a typical group to about half
  /// the spacing of its points.
  std::vector<double> scales{};
  Metric metric = Metric();
  /// `greater` finds like marks together, and `less` marks that alternate.
  Alternative alternative = Alternative::greater;
  /// `automatic` takes the law, but shuffles a mark that rests on too few points for that.
  Method method = Method::automatic;
  /// By default 999 to 99,999, by their cost. Then, unless `monte_carlo` was asked for, many or
  /// slow marks stop once their p-value is plainly large.
  std::optional<std::uint64_t> replicates{};
  std::optional<std::uint64_t> seed{};
  Execution execution{};
  /// Each point's group, if each group is to be tested on its own, at the same scales.
  std::vector<std::size_t> by{};
  Adjustment adjustment{};
};

struct MarkScale {
  std::optional<double> scale{};  ///< Absent for the paper's kernel.
  double statistic{};
  /// Over all shuffles. The skewness is within about 2%, and the others are exact.
  double mean{};
  double variance{};
  double skewness{};
  double z{};
  /// For this scale alone, with no allowance for the others.
  double p_upper{};
  double p_lower{};
  double log10_p_upper{};
  double log10_p_lower{};
  /// Moran's I, with the kernel for weights. It is 0 where no pair is within reach.
  double correlation{};
  /// About 95% of shuffles have a correlation between these, at this scale alone.
  double correlation_lower{};
  double correlation_upper{};
};

struct MarkResult {
  enum class Status {
    tested,
    constant,  ///< In every group.
    missing,   ///< A value is not finite.
  };

  std::optional<std::size_t> label{};
  std::size_t nonzero{};
  /// Unless it was tested the rest is void, and it does not count in the adjustments.
  Status status{};

  double p_value{};  ///< One for all the scales.
  double log10_p_value{};
  double p_holm{};
  double p_bh{};
  bool p_is_bound = false;  ///< No shuffle reached the data.
  Method method{};
  std::uint64_t replicates{};  ///< Those that were made.

  double scale{};        ///< The one with the smallest p-value.
  double correlation{};  ///< There.
  double effect{};       ///< The correlation at `MarksResult::effect_scale`.
  /// From 1: those with `p_bh` up to 0.05 and then the others, each by falling effect in the
  /// direction of the alternative.
  std::size_t rank{};
  /// The paper's kernel, and then the scales as they were given, or else rising.
  std::vector<MarkScale> scales{};
  /// The tail that the alternative leaves untested is extreme, allowing for every scale and mark.
  bool opposite = false;
  std::optional<std::size_t> group{};  ///< Its number in `MarksOptions::by`.
};

struct MarksResult {
  std::size_t n{};
  std::size_t dim{};
  WindowSummary window{};
  std::size_t n_groups{};  ///< Of two points or more.
  Alternative alternative{};
  /// By default about twice the spacing, or for `less` the finest. Else the middle one given.
  double effect_scale{};
  std::optional<std::uint64_t> seed{};  ///< If any mark was shuffled.
  std::vector<MarkResult> marks{};      ///< In the order given, each for every group of `by`.
  std::vector<Warning> warnings{};
  std::size_t n_by = 1;  ///< The number of those groups. The adjustments are over them all.
  bool counts = false;
  std::vector<std::string> adjusted_for{};  ///< The covariates that were used.
};

/// Tests whether each mark is spread over the points at random. The points stay where they are. A
/// mark's own results do not depend on the others, except in how many shuffles it gets by default.
MarksResult marks(PointsView points, const MarkSource& source, const MarksOptions& options = {});
MarksResult marks(PointsView points, std::vector<Mark> given, const MarksOptions& options = {});

/// Whether two samples are from one distribution: `marks` on the points of both, x's first, with
/// the labels 0 and 1.
MarksResult two_sample(PointsView x, PointsView y, const MarksOptions& options = {});

}  // namespace cornerstat
