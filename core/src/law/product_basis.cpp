#include "law/product_basis.hpp"

#include <array>
#include <cmath>

#include "law/limit_law.hpp"
#include "law/products.hpp"

namespace cornerstat::detail {

ProductBasis::ProductBasis(std::size_t dim, std::size_t most) {
  double count = 0;
  const auto fits = [&](const Product& p) { return (count += p.placements) <= real(most); };
  // Σ μ^k and Σ m² μ^k, for k = 1, 2, 3.
  std::array<double, 3> powers{};
  std::array<double, 3> centring{};
  for (const Product& product : leading_products(dim, Modes::all, fits)) {
    std::vector<std::size_t> modes = product.modes;
    modes.resize(dim, 0);
    while (modes_.size() <= modes[0]) {
      modes_.push_back(axis_mode(modes_.size()));
    }
    do {
      functions_.push_back({modes, product.eigenvalue, product.mean});
      for (std::size_t k = 0; k < powers.size(); ++k) {
        powers[k] += std::pow(product.eigenvalue, real(k + 1));
        centring[k] += std::pow(product.eigenvalue, real(k + 1)) * product.mean * product.mean;
      }
    } while (std::ranges::prev_permutation(modes).found);
  }
  // The traces of the powers of the scores' covariance, which is diag(μ) less the outer product of
  // √μ m.
  const auto [c1, c2, c3] = centring;
  const double squares = powers[1] - 2 * c2 + c1 * c1;
  const double cubes = powers[2] - 3 * c3 + 3 * c1 * c2 - c1 * c1 * c1;
  const Law& limit = limit_law(dim);
  rest_ = {.mean = null_mean(dim) - (powers[0] - c1), .variance = limit.cumulant(2) - 2 * squares};
  rest_weight_ = std::max(rest_.variance / (2 * rest_.mean),
                          std::min(functions_.back().eigenvalue,
                                   (limit.cumulant(3) - 8 * cubes) / (4 * rest_.variance)));
}

void ProductBasis::add_scores(ColumnsView points, std::span<double> sums) const {
  std::vector<double> factors(points.dim * modes_.size());
  for (std::size_t i = 0; i < points.size; ++i) {
    for (std::size_t k = 0; k < points.dim; ++k) {
      for (std::size_t mode = 0; mode < modes_.size(); ++mode) {
        factors[k * modes_.size() + mode] = modes_[mode](points.axis(k)[i]);
      }
    }
    for (std::size_t j = 0; j < functions_.size(); ++j) {
      double value = 1;
      for (std::size_t k = 0; k < points.dim; ++k) {
        value *= factors[k * modes_.size() + functions_[j].modes[k]];
      }
      sums[j] += std::sqrt(functions_[j].eigenvalue) * (value - functions_[j].mean);
    }
  }
}

}  // namespace cornerstat::detail
