#include "law/noncentral.hpp"

#include <cmath>

#include "cornerstat/null_distribution.hpp"
#include "law/limit_law.hpp"
#include "law/symmetric.hpp"

namespace cornerstat::detail {

NoncentralLimit::NoncentralLimit(const ProductBasis& basis, const Departure& departure)
    : dim_(basis.dim()),
      rest_{null_mean(dim_) + departure.extra_trace, basis.rest().variance},
      rest_shift_(departure.squared_norm),
      rest_eigenvalue_(basis[basis.size() - 1].eigenvalue / 2) {
  Matrix scaled = departure.covariance;
  std::vector<double> shifts = departure.shifts;
  for (std::size_t a = 0; a < basis.size(); ++a) {
    shifts[a] *= std::sqrt(basis[a].eigenvalue);
    for (std::size_t b = 0; b < basis.size(); ++b) {
      scaled(a, b) *= std::sqrt(basis[a].eigenvalue) * std::sqrt(basis[b].eigenvalue);
    }
  }
  const auto [weights, coordinates] = eigensystem(scaled, shifts);
  for (std::size_t j = 0; j < weights.size(); ++j) {
    // A direction with no variance adds a constant, which stays in the remainder.
    if (weights[j] > 1e-9 * weights.back()) {
      const double squared = coordinates[j] * coordinates[j];
      terms_.push_back({.weight = weights[j], .noncentrality = squared / weights[j]});
      rest_.mean -= weights[j];
      rest_shift_ -= squared;
    }
  }
  rest_.mean = std::max(rest_.mean, 1e-3 * basis.rest().mean);
  rest_shift_ = std::max(rest_shift_, 0.0);
}

WeightedChiSquare NoncentralLimit::at(double n) const {
  std::vector<ChiSquareTerm> terms = terms_;
  for (ChiSquareTerm& term : terms) {
    term.noncentrality *= n;
  }
  // A shift b along an eigenvalue λ adds b² to the mean and 4λb² to the variance.
  return WeightedChiSquare(
      std::move(terms),
      {rest_.mean + n * rest_shift_, rest_.variance + 4 * rest_eigenvalue_ * n * rest_shift_});
}

double NoncentralLimit::power(double n, double level) const {
  return at(n).sf(NullDistribution(dim_).upper_quantile(level));
}

AxisRule AxisRule::even(std::size_t cells) {
  AxisRule rule{std::vector<double>(cells), std::vector(cells, 1 / real(cells))};
  for (std::size_t i = 0; i < cells; ++i) {
    rule.nodes[i] = (real(i) + 0.5) / real(cells);
  }
  return rule;
}

// The mean distance is that of the nodes between two cells, and a third of the width within one.
void AxisRule::apply_kernel(double* masses, std::size_t step) const {
  double mass = 0;
  double moment = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    mass += masses[i * step];
    moment += masses[i * step] * nodes[i];
  }
  double mass_below = 0;
  double moment_below = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double own = masses[i * step];
    const double distance = nodes[i] * (2 * mass_below - mass) - (2 * moment_below - moment);
    masses[i * step] = (mass - distance - own * widths[i] / 3) / 2;
    mass_below += own;
    moment_below += own * nodes[i];
  }
}

}  // namespace cornerstat::detail
