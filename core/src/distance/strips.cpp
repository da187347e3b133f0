#include "distance/strips.hpp"

#include <cmath>
#include <numeric>

#include "statistic/partition.hpp"

namespace cornerstat::detail {

Strips::Strips(ColumnsView points, double width)
    : sorted_(points.size, points.dim), origins_(points.size) {
  const double n = real(points.size);
  const double* across = points.axis(0);
  const double* along = points.axis(points.dim - 1);
  const AxisSummary first = summarise_axis(points, 0);
  const AxisSummary last = summarise_axis(points, points.dim - 1);
  const auto whole = [](double wanted) { return static_cast<std::size_t>(std::max(1.0, wanted)); };
  const std::size_t strips =
      points.dim == 1 ? 1 : whole(std::min(n, (first.greatest - first.least) / width));
  across_ = {first.least, first.greatest, strips};
  along_ = {last.least, last.greatest, whole(n / real(strips))};

  std::vector<std::size_t> cells(points.size);
  least_.assign(strips, HUGE_VAL);
  starts_.resize(strips * along_.count + 1);
  for (std::size_t i = 0; i < points.size; ++i) {
    const std::size_t strip = across_.nearest(across[i]);
    least_[strip] = std::min(least_[strip], across[i]);
    cells[i] = strip * along_.count + along_.nearest(along[i]);
    ++starts_[cells[i]];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::size_t i = points.size; i-- > 0;) {
    origins_[--starts_[cells[i]]] = i;
  }
  for (std::size_t cell = 0; cell + 1 < starts_.size(); ++cell) {
    if (starts_[cell + 1] - starts_[cell] > crowded) {
      std::stable_sort(origins_.data() + starts_[cell], origins_.data() + starts_[cell + 1],
                       [along](std::size_t i, std::size_t j) { return along[i] < along[j]; });
    }
  }
  for (std::size_t k = 0; k < points.dim; ++k) {
    std::ranges::transform(origins_, sorted_.axis(k),
                           [axis = points.axis(k)](std::size_t i) { return axis[i]; });
  }
}

}  // namespace cornerstat::detail
