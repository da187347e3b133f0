#pragma once

#include "inference/compare/measures.hpp"
#include "inference/shared/ranker.hpp"

namespace cornerstat::detail {

/// Ranks a pattern among the null patterns, test by test and by its smallest p-value.
///
/// The pattern counts as one more of them throughout: each null pattern's own p-values are its
/// ranks among all the others. Under the null they are exchangeable, so the smallest p-value is a
/// statistic like any other and its Monte Carlo p-value is exact.
class Ranking {
 public:
  /// In a polygon, L is centred on its mean over the null rows and over `also_in_centre`.
  Ranking(const Measures& measures, std::vector<double> null_rows,
          std::span<const double> also_in_centre = {});

  struct Outcome {
    std::array<double, single_tests> statistics{};
    std::array<double, single_tests + 2> p_values{};  ///< By `column_of`.

    /// For `combined_tests`: the combined p-value if that test's were the smallest.
    std::array<double, combined_tests.size()> adjusted{};
    bool clark_evans_is_low = false;
    bool l_is_high = false;
  };

  [[nodiscard]] Outcome rank(std::span<const double> row) const;

  /// At the 5% level.
  [[nodiscard]] Envelope envelope() const;

 private:
  [[nodiscard]] double largest_deviation(std::span<const double> row) const;
  [[nodiscard]] double score(TestKind kind, std::span<const double> row) const;
  [[nodiscard]] TailCounts rank_among_nulls(TestKind kind, double value) const;
  [[nodiscard]] double p_value(TestKind kind, TailCounts rank) const;

  const Measures& measures_;
  std::size_t count_;
  std::vector<double> centre_;
  Ranker of_scales_;
  std::array<std::vector<double>, single_tests> scores_;
  std::array<Ranker, single_tests> rankers_;
  /// Of each null pattern among the other null ones.
  std::array<std::vector<TailCounts>, single_tests> ranks_;
};

}  // namespace cornerstat::detail
