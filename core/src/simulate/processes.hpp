#pragma once

#include <string_view>

#include "cornerstat/simulate.hpp"
#include "simulate/site.hpp"

namespace cornerstat::detail {

/// One pattern in the making.
struct Drawing {
  const Site& site;
  std::optional<std::size_t> n;
  double mean_count;
  Generator& random;

  /// n, or else a Poisson count.
  [[nodiscard]] std::size_t count() const { return n ? *n : random.poisson(mean_count); }

  /// The given length, checked, or else that share of the window's scale.
  [[nodiscard]] double length(std::optional<double> given, double share,
                              std::string_view name) const;
};

Coordinates draw_pattern(const Process& process, const Drawing& drawing);

Coordinates draw(const process::Uniform& process, const Drawing& drawing);
Coordinates draw(const process::Poisson& process, const Drawing& drawing);
Coordinates draw(const process::Beta& process, const Drawing& drawing);
Coordinates draw(const process::Trend& process, const Drawing& drawing);
Coordinates draw(const process::Ar1& process, const Drawing& drawing);
Coordinates draw(const process::Matern& process, const Drawing& drawing);
Coordinates draw(const process::Thomas& process, const Drawing& drawing);
Coordinates draw(const process::HardCore& process, const Drawing& drawing);
Coordinates draw(const process::Strauss& process, const Drawing& drawing);

/// Beta shapes, checked, with one for each axis.
std::vector<double> shapes_by_axis(const std::vector<double>& shapes, std::size_t dim);

/// The sum of the slopes' sizes, checked.
double checked_steepness(const process::Trend& process, std::size_t dim);

/// Returns the value, or throws `InputError` unless it is positive and finite.
double checked_positive(double value, std::string_view name);

}  // namespace cornerstat::detail
