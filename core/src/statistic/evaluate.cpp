#include "statistic/evaluate.hpp"

#include <cmath>
#include <limits>

#include "statistic/direct.hpp"

namespace cornerstat::detail {

Formula::Formula(std::size_t n, std::size_t dim)
    : n_(real(n)),
      scale_(std::ldexp(1.0, -static_cast<int>(dim))),
      kernel_mean_(ratio_power(2, 3, dim)) {}

Centred Formula::operator()(CompensatedSum pairs, CompensatedSum points) const {
  CompensatedSum value = pairs / (n_ / 2);
  value += points * -2;
  value += kernel_mean_ * n_;
  CompensatedSum excess = value;
  excess += kernel_mean_;
  value += 1;
  return {.value = value.value() * scale_, .excess = excess.value() * scale_};
}

double Formula::tie_tolerance() const {
  constexpr double roundings = 64;
  return roundings * std::numeric_limits<double>::epsilon() * (n_ + 1) * kernel_mean_.value() *
         scale_;
}

Centred evaluate(Columns points, Work work) {
  const ColumnsView view = points.view();
  return Formula(view.size, view.dim)(direct_pair_sum(view, Kernel::symmetric, work),
                                      point_sum(view, Kernel::symmetric));
}

CompensatedSum uncentred_statistic(ColumnsView points, Kernel kernel, Work work) {
  CompensatedSum total = direct_pair_sum(points, kernel, work) * 2;
  total += pairs_on_diagonal(points, kernel);
  total = total / real(points.size);
  total += point_sum(points, kernel) * -2;
  return total;
}

}  // namespace cornerstat::detail
