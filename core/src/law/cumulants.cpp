#include "law/cumulants.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>

#include "cornerstat/points.hpp"
#include "law/moment_table.hpp"
#include "support/lazy.hpp"
#include "support/numeric.hpp"

namespace cornerstat::detail {
namespace {

/// Moments of size n³ cancel to cumulants of size 1, for n up to 2^60.
using Wide = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<75>,
                                           boost::multiprecision::et_off>;

/// 2^d T = 1 + n (2/3)^d + X, where X = (1/n) Σ_{i≠j} K - 2 Σ G. The moments of X are sums over the
/// ways that indices can coincide.
Cumulants from_moments(const BoxModel& model) {
  const Wide n = model.n;
  const Wide all = model.bounds_from;
  const auto dim = static_cast<int>(model.dim);
  std::array<Wide, 4> moments{};
  for (const MomentShape& shape : moment_shapes) {
    Wide axis = shape.integrals[0];
    if (model.bounds_from > 0) {
      // On each axis two of all the points, chosen at random, lie at 0 and at 1.
      const Wide others = all - shape.points;
      axis = ((axis * (others - 1) + shape.integrals[1]) * others + shape.integrals[2]) /
             (all * (all - 1));
    }
    Wide term = pow(axis / shape.denominator, dim) * shape.ways;
    for (int k = 0; k < shape.points; ++k) {
      term *= n - k;
    }
    const int order = shape.pairs + shape.singles;
    const int binomial = shape.pairs > 0 && shape.singles > 0 ? order : 1;
    moments[order] += term * binomial * pow(-2 * n, shape.singles) / pow(n, order);
  }
  const Wide mean = moments[1];
  const Wide variance = moments[2] - mean * mean;
  const Wide third = moments[3] - mean * (3 * variance + mean * mean);
  const Wide shift = mean + (n + 1) * pow(Wide(2) / 3, dim);
  return {.mean_excess = model.bounds_from > 0 ? std::ldexp(shift.convert_to<double>(), -dim) : 0,
          .variance = std::ldexp(variance.convert_to<double>(), -2 * dim),
          .third = std::ldexp(third.convert_to<double>(), -3 * dim)};
}

/// In a known window the variance is linear in 1/n and the third cumulant quadratic, so three
/// sizes determine every other.
class KnownWindow {
 public:
  explicit KnownWindow(std::size_t dim)
      : one_(from_moments({1, dim})),
        two_(from_moments({2, dim})),
        many_(from_moments({std::size_t{1} << 60, dim})) {}

  [[nodiscard]] Cumulants at(std::size_t n) const {
    const double x = 1 / real(n);
    return {.variance = x * one_.variance + (1 - x) * many_.variance,
            .third = x * (2 * x - 1) * one_.third + 4 * x * (1 - x) * two_.third +
                     (1 - x) * (1 - 2 * x) * many_.third};
  }

 private:
  Cumulants one_;
  Cumulants two_;
  Cumulants many_;
};

}  // namespace

Cumulants exact_cumulants(const BoxModel& model) {
  if (model.bounds_from > 0) {
    return from_moments(model);
  }
  return once_for(model.dim, [](std::size_t d) { return KnownWindow(d); }).at(model.n);
}

}  // namespace cornerstat::detail
