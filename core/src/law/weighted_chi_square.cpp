#include <fmt/format.h>

#include <cmath>

#include "cornerstat/error.hpp"
#include "law/chi_square_sum.hpp"
#include "law/scale_mixture.hpp"

namespace cornerstat {
namespace detail {
namespace {

std::shared_ptr<const Law> checked_sum(std::vector<ChiSquareTerm> terms, ChiSquareRemainder rest) {
  if (terms.empty()) {
    throw InputError("a weighted chi-square law needs at least one term");
  }
  for (std::size_t j = 0; j < terms.size(); ++j) {
    const auto [weight, multiplicity, noncentrality] = terms[j];
    if (!(weight > 0 && multiplicity > 0 && noncentrality >= 0) ||
        !std::isfinite(weight * (multiplicity + noncentrality))) {
      throw InputError(
          fmt::format("term {} has weight {}, multiplicity {} and noncentrality {}; all must be "
                      "finite, the first two positive and the last 0 or more",
                      j + 1, weight, multiplicity, noncentrality));
    }
  }
  if (!(rest.mean >= 0 && rest.variance >= 0) || !std::isfinite(rest.mean + rest.variance) ||
      (rest.mean == 0 && rest.variance > 0)) {
    throw InputError(
        fmt::format("the remainder has mean {} and variance {}, which no sum of chi-squares has",
                    rest.mean, rest.variance));
  }
  if (rest.variance == 0) {
    return std::make_shared<ChiSquareSum>(std::move(terms), rest.mean);
  }
  const double weight = rest.variance / (2 * rest.mean);
  terms.push_back({.weight = weight, .multiplicity = rest.mean / weight});
  return std::make_shared<ChiSquareSum>(std::move(terms));
}

std::shared_ptr<const Law> scaled(std::shared_ptr<const Law> sum, std::optional<double> freedom) {
  if (freedom && !(*freedom >= 1 && std::isfinite(*freedom))) {
    throw InputError(
        fmt::format("the scale has {} degrees of freedom, and needs 1 or more", *freedom));
  }
  return freedom ? std::make_shared<ScaleMixture>(std::move(sum), *freedom) : sum;
}

}  // namespace
}  // namespace detail

WeightedChiSquare::WeightedChiSquare(std::vector<ChiSquareTerm> terms, ChiSquareRemainder remainder,
                                     std::optional<double> scale_freedom)
    : Distribution(detail::scaled(detail::checked_sum(terms, remainder), scale_freedom)),
      terms_(std::move(terms)),
      remainder_(remainder),
      scale_freedom_(scale_freedom) {}

}  // namespace cornerstat
