#pragma once

#include <string>

#include "cornerstat/marks.hpp"
#include "cornerstat/pairs.hpp"

namespace cornerstat {

/// The rows of `CohortResult::effects`, which take about 130 bytes each.
inline constexpr std::size_t max_effects = 20'000'000;

/// The first four have a number for each point, or are empty.
struct CohortOptions {
  /// Images. Those of different subjects or groups are different, whatever their numbers.
  std::vector<std::size_t> within{};
  /// Patients, animals or plots: the units of the test. By default each image is one.
  std::vector<std::size_t> subject{};
  /// Their groups. With none, the test is of whether the effect holds across the subjects.
  std::vector<std::size_t> between{};
  /// Groups are then permuted only inside blocks. A subject may be in several groups only if there
  /// are blocks, and it is then a block of its own.
  std::vector<std::size_t> block{};
  std::vector<std::string> subject_names{};  ///< By number, for messages.

  /// These five are as in `PairsOptions`.
  Window window = Window::data_bounds();
  std::vector<Window> windows{};
  std::vector<double> scales{};
  Metric metric = Metric();
  Against against = Against::automatic;
  Adjustment adjustment{};  ///< Of values. Each image has its own slopes.

  /// Permutations. By default 9,999, and more for the smallest p-values of so many comparisons that
  /// Holm's adjustment needs them. If five times as many would cover every way, each is taken once.
  std::optional<std::uint64_t> replicates{};
  std::optional<std::uint64_t> seed{};
  Execution execution{};
};

/// What is measured in each subject.
enum class CohortEffect {
  pairs,       ///< The ratio of `pairs`, or of a label with itself. It is 1 for no pattern.
  values,      ///< Moran's I less its mean over shuffles.
  clustering,  ///< The points' excess of close pairs, as a share of those that random ones have.
};

struct SubjectEffect {
  std::size_t subject{};
  std::optional<std::size_t> group{};
  std::optional<std::size_t> label{};
  std::optional<std::size_t> neighbour{};
  std::optional<std::size_t> column{};
  double scale{};
  double effect{};    ///< NaN if it has none, as where a label is absent.
  double variance{};  ///< If its points were independent.
  /// In the test: 1 over that plus the variance between subjects. It is 0 if it was left out.
  double weight{};
};

struct GroupMean {
  std::optional<std::size_t> group{};
  std::size_t n_subjects{};
  double mean{};            ///< Weighted. NaN for no subjects.
  double standard_error{};  ///< From their spread. NaN for one.
};

struct Comparison {
  enum class Status {
    tested,
    too_few_subjects,  ///< Of those that have an effect.
    missing,           ///< A value is not finite.
  };

  std::optional<std::size_t> label{};
  std::optional<std::size_t> neighbour{};
  std::optional<std::size_t> column{};
  std::size_t n_subjects{};  ///< That have an effect. One in two groups counts twice.
  /// Unless it was tested the rest is void, and it does not count in the adjustments.
  Status status{};

  std::size_t rank{};  ///< From 1, by rising p-value.
  double p_value{};    ///< One for all the scales.
  double p_holm{};
  double p_bh{};
  double p_least{};  ///< That these subjects and permutations allow.
  /// The share of the effects' weighted variance that is between groups, or with none Student's t.
  double statistic{};
  double scale{};                   ///< Where that is largest.
  std::uint64_t replicates{};       ///< The permutations that were taken.
  bool is_exhaustive = false;       ///< They were all that there are.
  std::vector<GroupMean> groups{};  ///< At that scale.
};

struct LabelShare {
  std::size_t label{};
  double share{};  ///< Of a subject's points, on average over the subjects.
};

/// What a group is made of. Groups that differ in these can differ in their effects for no other
/// reason.
struct CohortGroup {
  std::optional<std::size_t> group{};
  std::size_t n_subjects{};
  std::size_t n_images{};
  std::size_t n{};
  /// Of the median image. An area is a length or a volume outside the plane.
  double image_points{};
  double image_area{};
  std::vector<LabelShare> shares{};
};

struct CohortResult {
  std::size_t n{};
  std::size_t dim{};
  WindowSummary window{};
  std::size_t n_images{};
  std::size_t n_subjects{};
  CohortEffect effect{};
  std::optional<Against> against{};       ///< For pairs.
  std::vector<double> scales{};           ///< Rising.
  std::optional<std::uint64_t> seed{};    ///< If any permutations were drawn.
  std::vector<CohortGroup> groups{};      ///< Rising. With none, there is one for all.
  std::vector<Comparison> comparisons{};  ///< By label and then neighbour, or by column.
  std::vector<SubjectEffect> effects{};   ///< By comparison, subject, group and then scale.
  std::vector<Warning> warnings{};
};

/// Tests whether groups of subjects differ in how their points are arranged. It is exact if the
/// subjects are alike but for their groups, however each one's points cluster.
///
/// This compares the points' own clustering.
CohortResult cohort(PointsView points, const CohortOptions& options);
/// This compares every ordered pair of labels, and each label with itself.
CohortResult cohort(PointsView points, std::span<const std::size_t> labels,
                    const CohortOptions& options);
/// These compare each column of values.
CohortResult cohort(PointsView points, const MarkSource& values, const CohortOptions& options);
CohortResult cohort(PointsView points, const std::vector<Mark>& values,
                    const CohortOptions& options);

}  // namespace cornerstat
