#include "inference/scales/combination.hpp"

#include <algorithm>
#include <cmath>

#include "law/cube_root.hpp"
#include "law/normal.hpp"
#include "law/unmix.hpp"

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

/// In standard units the fit is z ≈ Cβ, and β′z splits its squared length among the scales.
std::vector<double> Combination::shares(std::span<const double> row) const {
  const std::size_t count = row.size() - 1;
  Matrix among_scales(count, count);
  std::vector<double> profile(count);
  for (std::size_t a = 0; a < count; ++a) {
    profile[a] = z(a + 1, row[a + 1]);
    for (std::size_t b = 0; b < count; ++b) {
      among_scales(a, b) = correlations()(a + 1, b + 1);
    }
  }
  std::vector<double> parts = Unmixer(among_scales)(profile);
  double total = 0;
  for (std::size_t a = 0; a < count; ++a) {
    total += parts[a] = std::max(0.0, parts[a] * profile[a]);
  }
  std::ranges::for_each(parts, [total](double& part) { part = total > 0 ? part / total : 0; });
  return parts;
}

double Combination::score(const Term& term, std::span<const double> row) const {
  return sign_of(term.tail) *
         CubeRootMap(cumulants(term.column).skewness()).score(z(term.column, row[term.column]));
}

std::vector<double> Combination::quick_logs(std::span<const double> row) const {
  std::vector<double> logs(terms_.size());
  std::ranges::transform(terms_, logs.begin(),
                         [&](const Term& term) { return log_normal_tail(score(term, row)); });
  return logs;
}

double Combination::quick_total(std::span<const double> row) const {
  double total = 0;
  for (const Term& term : terms_) {
    total += term.weight / normal_tail(score(term, row));
  }
  return total;
}

double Combination::quick_limit(const Term& term, double p) const {
  return CubeRootMap(cumulants(term.column).skewness())
      .standardised(sign_of(term.tail) * normal_score(p));
}

}  // namespace cornerstat::detail
