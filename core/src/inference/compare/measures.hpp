#pragma once

#include <span>

#include "cornerstat/compare.hpp"
#include "distance/ripley.hpp"
#include "inference/compare/quadrats.hpp"
#include "inference/scales/combination.hpp"
#include "inference/shared/null_simulation.hpp"
#include "null/null.hpp"

namespace cornerstat::detail {

inline constexpr std::size_t single_tests = 5;
inline constexpr std::array combined_tests{TestKind::cvm, TestKind::clark_evans,
                                           TestKind::ripley_l};

constexpr std::size_t column_of(TestKind kind) { return static_cast<std::size_t>(kind); }

/// The statistics of some tests, for patterns of one size under one null. A pattern's row has a
/// column for each single test, the first two measured from their null mean, and then L at each
/// radius if that is wanted, and last the statistic of `scales` if that is. `Ranking` fills in the
/// column of L, whose deviation may need all the patterns.
class Measures {
 public:
  /// The model's null must outlive this.
  Measures(const NullModel& model, std::span<const TestKind> tests, const RivalOptions& options,
           Work work);

  [[nodiscard]] std::size_t width() const {
    return single_tests + (ripley_ ? ripley_->radii().size() : 0) + (scales_ ? 1 : 0);
  }
  [[nodiscard]] bool wants(TestKind kind) const { return wanted_[column_of(kind)]; }
  [[nodiscard]] bool wants_scales() const { return scales_.has_value(); }
  [[nodiscard]] const Extents& extents() const { return extents_; }
  [[nodiscard]] const std::optional<RipleyEstimator>& ripley() const { return ripley_; }
  [[nodiscard]] const Quadrats& quadrats() const { return quadrats_; }
  [[nodiscard]] bool clark_evans_about_one() const { return clark_evans_about_one_; }

  /// `points` are in the user's units.
  void measure(PointsView points, std::span<double> row, Work work) const;

  /// The rows of null patterns, which are those that `csr_test` draws with that seed.
  [[nodiscard]] std::vector<double> null_rows(const ReplicateRange& range, Work work) const;

  /// The rows of the patterns that `measure_one(replicate, row, work)` makes.
  [[nodiscard]] std::vector<double> rows(const ReplicateRange& range, Work work,
                                         DrawOne measure_one) const;

 private:
  void measure(Columns unit, ColumnsView scaled, std::span<double> row, Work work) const;
  [[nodiscard]] bool wants_distances() const {
    return wants(TestKind::clark_evans) || wants(TestKind::ripley_l);
  }
  [[nodiscard]] double parity_gap(ColumnsView unit, Work work) const;

  NullModel model_;
  Extents extents_;
  std::array<bool, single_tests> wanted_{};
  bool clark_evans_about_one_;
  std::optional<RipleyEstimator> ripley_;
  Quadrats quadrats_;
  std::optional<ScaleMeasures> scales_;
  std::optional<Combination> scales_combined_;
};

}  // namespace cornerstat::detail
