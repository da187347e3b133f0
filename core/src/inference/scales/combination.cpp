#include "inference/scales/combination.hpp"

#include <algorithm>
#include <cmath>

#include "law/cube_root.hpp"
#include "law/normal.hpp"

namespace cornerstat::detail {

Combination::Combination(const ScaleMeasures& measures, Work work)
    : moments_(measures.moments(work)) {
  std::vector<HarmonicTerm> fading;
  for (std::size_t j = 0; j < measures.fading().size(); ++j) {
    fading.push_back({j + 1, Tail::upper});
    // Regular spacing shows below the spacing, where in the plane a point has 4 neighbours.
    if (measures.neighbours(j) < 4) {
      fading.push_back({j + 1, Tail::lower});
    }
  }
  terms_ = weighted_terms({{0, Tail::upper}}, fading);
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
  std::ranges::transform(terms_, logs.begin(),
                         [&](const Term& term) { return log_normal_tail(score(term, row)); });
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

}  // namespace cornerstat::detail
