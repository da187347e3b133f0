#pragma once

#include "inference/scales/measures.hpp"

namespace cornerstat::detail {

/// One statistic for all the scales: H = Σ weight / p over their tails, the reciprocal of a
/// harmonic mean. Tails at neighbouring scales then add up, which they would not in a smallest
/// p-value.
class Combination {
 public:
  struct Term {
    std::size_t column;
    Tail tail;
    double weight;
  };

  Combination(const ScaleMeasures& measures, Work work);

  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] const Cumulants& cumulants(std::size_t column) const {
    return moments_.cumulants[column];
  }
  /// From a row's entry to standard deviations.
  [[nodiscard]] double z(std::size_t column, double excess) const;

  /// Rough p-values from the cumulants, quick enough for every replicate: their logs by term, and
  /// H.
  [[nodiscard]] std::vector<double> rough_logs(std::span<const double> row) const;
  [[nodiscard]] double rough(std::span<const double> row) const;
  /// The z at which a term's rough p-value is p.
  [[nodiscard]] double rough_limit(const Term& term, double p) const;

  /// log H, from the logs of the terms' p-values.
  [[nodiscard]] double log_total(const std::vector<double>& logs) const;

  /// The law of H where the p-values are exact, and depend on each other as normal variables with
  /// the statistics' correlations would.
  class NormalLaw {
   public:
    NormalLaw(const Combination& combination, Work work);

    [[nodiscard]] double log_tail(double log_total) const;
    /// The H that has this upper tail.
    [[nodiscard]] double critical(double p) const;

   private:
    std::vector<double> totals_;  ///< Rising.
    std::vector<double> tails_;
  };

 private:
  /// Positive in the direction of the term's tail.
  [[nodiscard]] double score(const Term& term, std::span<const double> row) const;

  ScaleMoments moments_;
  std::vector<Term> terms_;
};

}  // namespace cornerstat::detail
