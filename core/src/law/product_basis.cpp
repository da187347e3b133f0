#include "law/product_basis.hpp"

#include <cmath>

#include "law/limit_law.hpp"
#include "law/products.hpp"

namespace cornerstat::detail {

ProductBasis::ProductBasis(std::size_t dim, std::size_t most) {
  double count = 0;
  const auto fits = [&](const Product& p) { return (count += p.placements) <= real(most); };
  double trace = 0;
  double squares = 0;
  double centring = 0;
  for (const Product& product : leading_products(dim, Modes::all, fits)) {
    std::vector<std::size_t> modes = product.modes;
    modes.resize(dim, 0);
    while (modes_.size() <= modes[0]) {
      modes_.push_back(axis_mode(modes_.size()));
    }
    const double mu = product.eigenvalue;
    const double squared_mean = product.mean * product.mean;
    do {
      functions_.push_back({modes, mu, product.mean});
      trace += mu * (1 - squared_mean);
      squares += mu * mu * (1 - 2 * squared_mean);
      centring += mu * squared_mean;
    } while (std::ranges::prev_permutation(modes).found);
  }
  // The scores' covariance is diag(μ) less the outer product of √μ m.
  rest_ = {.mean = null_mean(dim) - trace,
           .variance = limit_law(dim).cumulant(2) - 2 * (squares + centring * centring)};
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
