#include "inference/scales/combination.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

#include "law/cube_root.hpp"
#include "law/symmetric.hpp"

namespace cornerstat::detail {
namespace {

/// The paper's statistic is the best against trends, which are common, so it has more than its
/// share.
constexpr double weight_of_paper = 0.25;

double normal_tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

double normal_score(double tail) { return std::numbers::sqrt2 * boost::math::erfc_inv(2 * tail); }

double sign_of(Tail tail) { return tail == Tail::upper ? 1 : -1; }

}  // namespace

Combination::Combination(const ScaleMeasures& measures, Work work)
    : moments_(measures.moments(work)), terms_{{0, Tail::upper, weight_of_paper}} {
  for (std::size_t j = 0; j < measures.fading().size(); ++j) {
    terms_.push_back({j + 1, Tail::upper, 0});
    // Regular spacing shows below the spacing, where in the plane a point has 4 neighbours.
    if (measures.neighbours(j) < 4) {
      terms_.push_back({j + 1, Tail::lower, 0});
    }
  }
  for (std::size_t k = 1; k < terms_.size(); ++k) {
    terms_[k].weight = (1 - weight_of_paper) / real(terms_.size() - 1);
  }
}

double Combination::z(std::size_t column, double excess) const {
  const Cumulants& own = cumulants(column);
  return own.variance > 0 ? (excess - own.mean_excess) / std::sqrt(own.variance) : 0;
}

double Combination::score(const Term& term, std::span<const double> row) const {
  return sign_of(term.tail) *
         CubeRootMap(cumulants(term.column).skewness()).score(z(term.column, row[term.column]));
}

std::vector<double> Combination::rough_logs(std::span<const double> row) const {
  std::vector<double> logs(terms_.size());
  std::ranges::transform(terms_, logs.begin(), [&](const Term& term) {
    const double x = score(term, row);
    return x < 30 ? std::log(normal_tail(x)) : -x * x / 2 - std::log(2.5 * x);
  });
  return logs;
}

double Combination::rough(std::span<const double> row) const {
  double total = 0;
  for (const Term& term : terms_) {
    total += term.weight / normal_tail(score(term, row));
  }
  return total;
}

double Combination::rough_limit(const Term& term, double p) const {
  return CubeRootMap(cumulants(term.column).skewness())
      .standardised(sign_of(term.tail) * normal_score(p));
}

double Combination::log_total(const std::vector<double>& logs) const {
  const double least = std::ranges::min(logs);
  double total = 0;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    total += terms_[k].weight * (logs[k] == least ? 1 : std::exp(least - logs[k]));
  }
  return std::log(total) - least;
}

/// By importance sampling, with fixed draws. Each picks a term by its weight, gives it a p-value
/// that is uniform in its log, and draws the others given that. The density of such draws, over the
/// true one, is in proportion to H itself. So weights of 1/H give every tail to about 1%.
Combination::NormalLaw::NormalLaw(const Combination& combination, Work work) {
  constexpr std::size_t draws = 8192;
  constexpr std::size_t per_task = 512;
  constexpr double least_p = 1e-9;
  const Matrix& correlations = combination.moments_.correlations;
  const Matrix factors = factorise(correlations, 1e-9, work.part(0)).factors;
  const std::vector<Term>& terms = combination.terms();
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
      const Term* chosen = terms.data();
      while ((pick -= chosen->weight) > 0 && chosen != &terms.back()) {
        ++chosen;
      }
      const double p = std::pow(least_p, (real(r) + 0.5) / draws);
      const double push = sign_of(chosen->tail) * normal_score(p) - scores[chosen->column];
      for (const Term& term : terms) {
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

double Combination::NormalLaw::log_tail(double log_total) const {
  // Further out the tail falls as 1/H.
  const double within = std::min(log_total, std::log(1e6));
  const auto reached = std::ranges::lower_bound(totals_, std::exp(within)) - totals_.begin();
  return std::min(0.0, std::log(tails_[reached]) + within - log_total);
}

double Combination::NormalLaw::critical(double p) const {
  return totals_[std::ranges::lower_bound(tails_, p, std::greater()) - tails_.begin()];
}

}  // namespace cornerstat::detail
