#pragma once

#include <vector>

#include "cornerstat/matrix.hpp"
#include "law/law.hpp"
#include "support/work.hpp"

// One statistic for several scales: H = Σ weight / p over their tails, the reciprocal of a harmonic
// mean. Tails at neighbouring scales then add up, which they would not in a smallest p-value.
namespace cornerstat::detail {

struct HarmonicTerm {
  std::size_t column{};  ///< 0 for the paper's statistic.
  Tail tail{};
  double weight{};
};

inline double sign_of(Tail tail) { return tail == Tail::upper ? 1 : -1; }

/// The two together, with weights that add up to 1.
std::vector<HarmonicTerm> weighted_terms(std::vector<HarmonicTerm> paper,
                                         const std::vector<HarmonicTerm>& fading);

/// log H, from the logs of the terms' p-values.
double log_harmonic_total(const std::vector<HarmonicTerm>& terms, const std::vector<double>& logs);

/// Those of sums of the fading kernel at these scales, far from any edge. Past three dimensions
/// they are those of three, as the edges then matter everywhere.
Matrix scale_correlations(const std::vector<double>& scales, std::size_t dim);

/// The law of H where the p-values are exact, and depend on each other as normal variables with the
/// columns' correlations would.
class HarmonicLaw {
 public:
  HarmonicLaw(const std::vector<HarmonicTerm>& terms, const Matrix& correlations, Work work);

  [[nodiscard]] double log_tail(double log_total) const;
  /// The H that has this upper tail.
  [[nodiscard]] double critical(double p) const;

 private:
  std::vector<double> totals_;  ///< Rising.
  std::vector<double> tails_;
};

}  // namespace cornerstat::detail
