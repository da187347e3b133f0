#pragma once

#include "inference/compare/measures.hpp"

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
  /// How many of the patterns are at least, and at most, as large as one of them.
  struct Rank {
    double at_least = 0;
    double at_most = 0;
  };

  [[nodiscard]] double largest_deviation(std::span<const double> row) const;
  [[nodiscard]] double score(TestKind kind, std::span<const double> row) const;
  [[nodiscard]] Rank rank_among_nulls(TestKind kind, double value) const;

  /// The p-value times the number of patterns.
  [[nodiscard]] double extremeness(TestKind kind, Rank rank) const;

  const Measures& measures_;
  std::size_t count_;
  std::vector<double> centre_;
  std::vector<double> of_scales_;  ///< Rising.
  std::array<std::vector<double>, single_tests> scores_;
  std::array<std::vector<double>, single_tests> sorted_;
  std::array<std::vector<Rank>, single_tests> ranks_;
};

}  // namespace cornerstat::detail
