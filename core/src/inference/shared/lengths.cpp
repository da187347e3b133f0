#include "inference/shared/lengths.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"

namespace cornerstat::detail {

Lengths::Lengths(const Null& null, const Metric& metric) {
  const Extents extents = null.extents();
  const std::vector<double>& units = metric.unit_lengths;
  if (!units.empty() && (metric.relative || units.size() != null.dim())) {
    throw InputError(fmt::format(
        "give the length of a unit on each of the {} axes, or ask for relative ones, and not both",
        null.dim()));
  }
  for (std::size_t k = 0; k < null.dim(); ++k) {
    sides_.push_back(metric.relative ? 1 : extents.sides[k] * (units.empty() ? 1 : units[k]));
    if (!(sides_[k] > 1e-150 && sides_[k] < 1e150)) {
      throw InputError(fmt::format(
          "axis {} has the length {}, which must be from 1e-150 to 1e150; change its unit", k + 1,
          sides_[k]));
    }
  }
  longest_ = std::ranges::max(sides_);
  fill_ = extents.fill;
}

double spacing_in(const std::vector<double>& sides, double fill, std::size_t n) {
  double log_volume = std::log(fill / real(n));
  for (const double side : sides) {
    log_volume += std::log(side);
  }
  return std::exp(log_volume / real(sides.size()));
}

Fading Lengths::fading_at(std::vector<double> scales) const {
  if (scales.size() > max_scales) {
    throw InputError(fmt::format("there are {} scales, and the limit is {}; give fewer",
                                 scales.size(), max_scales));
  }
  // Past these the kernel is constant, or 0 for every pair, to within rounding.
  const double least = longest_ * std::pow(10.0, -std::min(9.0, 60 / real(sides_.size())));
  const double most = longest_ * 100;
  for (const double scale : scales) {
    if (!(scale >= least && scale <= most)) {
      throw InputError(fmt::format(
          "a scale is {}, and must be a positive length, in this window from {:.3g} to {:.3g}",
          scale, least, most));
    }
  }
  std::ranges::sort(scales, std::greater());
  scales.erase(std::unique(scales.begin(), scales.end()), scales.end());
  return {sides_, std::move(scales)};
}

}  // namespace cornerstat::detail
