#include "inference/shared/harmonic.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "law/normal.hpp"
#include "law/symmetric.hpp"
#include "support/generator.hpp"

namespace cornerstat::detail {

std::vector<HarmonicTerm> weighted_terms(std::vector<HarmonicTerm> paper,
                                         const std::vector<HarmonicTerm>& fading) {
  // The paper's statistic is the best against trends, which are common.
  constexpr double share = 0.25;
  for (HarmonicTerm& term : paper) {
    term.weight = share / real(paper.size());
  }
  for (const HarmonicTerm& term : fading) {
    paper.push_back({term.column, term.tail, (1 - share) / real(fading.size())});
  }
  return paper;
}

double log_harmonic_total(const std::vector<HarmonicTerm>& terms, const std::vector<double>& logs) {
  const double least = std::ranges::min(logs);
  double total = 0;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    total += terms[k].weight * (logs[k] == least ? 1 : std::exp(least - logs[k]));
  }
  return std::log(total) - least;
}

Matrix scale_correlations(const std::vector<double>& scales, std::size_t dim) {
  Matrix correlations(scales.size(), scales.size());
  for (std::size_t j = 0; j < correlations.values.size(); ++j) {
    const double ratio = scales[j / scales.size()] / scales[j % scales.size()];
    correlations.values[j] =
        std::pow(2 * std::sqrt(ratio) / (1 + ratio), real(std::min<std::size_t>(dim, 3)));
  }
  return correlations;
}

/// By importance sampling, with fixed draws. Each picks a term by its weight, gives it a p-value
/// that is uniform in its log, and draws the others given that. The density of such draws, over the
/// true one, is in proportion to H itself. So weights of 1/H give every tail to about 1%.
HarmonicLaw::HarmonicLaw(const std::vector<HarmonicTerm>& terms, const Matrix& correlations,
                         Work work) {
  constexpr std::size_t draws = 8192;
  constexpr std::size_t per_task = 512;
  constexpr double least_p = 1e-9;
  const Matrix factors = factorise(correlations, 1e-9, work.part(0)).factors;
  totals_.resize(draws);
  work.parallel_for(draws / per_task, [&](std::size_t task) {
    Generator random({.purpose = Purpose::limit_process, .replicate = task}, work);
    std::vector<double> scores(factors.columns);
    for (std::size_t r = task * per_task; r < (task + 1) * per_task; ++r) {
      std::ranges::fill(scores, 0);
      for (std::size_t j = 0; j < factors.rows; ++j) {
        const double normal = random.normal();
        for (std::size_t a = 0; a < scores.size(); ++a) {
          scores[a] += normal * factors(j, a);
        }
      }
      // The two choices go by a lattice, which is more even than chance.
      double pick = std::fmod(real(r) * std::numbers::phi, 1.0);
      const HarmonicTerm* chosen = terms.data();
      while ((pick -= chosen->weight) > 0 && chosen != &terms.back()) {
        ++chosen;
      }
      const double p = std::pow(least_p, (real(r) + 0.5) / draws);
      const double push = sign_of(chosen->tail) * normal_score(p) - scores[chosen->column];
      for (const HarmonicTerm& term : terms) {
        const double own = scores[term.column] + push * correlations(chosen->column, term.column);
        totals_[r] += term.weight / normal_tail(sign_of(term.tail) * own);
      }
    }
  });
  std::ranges::sort(totals_);
  tails_.resize(draws);
  double tail = 0;
  for (std::size_t r = draws; r-- > 0;) {
    tails_[r] = tail += -std::log(least_p) / draws / totals_[r];
  }
}

double HarmonicLaw::log_tail(double log_total) const {
  // Further out the tail falls as 1/H.
  const double within = std::min(log_total, std::log(1e6));
  const auto reached = std::ranges::lower_bound(totals_, std::exp(within)) - totals_.begin();
  return std::min(0.0, std::log(tails_[reached]) + within - log_total);
}

double HarmonicLaw::critical(double p) const {
  return totals_[std::ranges::lower_bound(tails_, p, std::greater()) - tails_.begin()];
}

}  // namespace cornerstat::detail
