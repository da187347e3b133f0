#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "cornerstat/metric.hpp"
#include "null/null.hpp"

namespace cornerstat::detail {

/// The side of a cube that holds one of n points on average, if they `fill` that share of a box.
double spacing_in(const std::vector<double>& sides, double fill, std::size_t n);

/// A window's lengths under a metric.
class Lengths {
 public:
  /// Throws `InputError` for a metric that does not fit.
  Lengths(const Null& null, const Metric& metric);

  [[nodiscard]] const std::vector<double>& sides() const { return sides_; }
  [[nodiscard]] double longest() const { return longest_; }
  /// The window's share of its bounds.
  [[nodiscard]] double fill() const { return fill_; }
  [[nodiscard]] double spacing(std::size_t n) const { return spacing_in(sides_, fill_, n); }

  /// The kernel at a user's scales, each once. Throws `InputError` for any that cannot be used.
  [[nodiscard]] Fading fading_at(std::vector<double> scales) const;

 private:
  std::vector<double> sides_;
  double longest_;
  double fill_;
};

/// From the paper's statistic and then falling scales, to that and then the scales as they were
/// `given`, or else rising.
template <class Row>
void put_in_order(std::vector<Row>& rows, const std::vector<double>& given) {
  std::reverse(rows.begin() + 1, rows.end());
  if (!given.empty()) {
    const std::vector<Row> rising = std::exchange(rows, {rows[0]});
    for (const double scale : given) {
      rows.push_back(*std::ranges::find(rising, std::optional(scale), &Row::scale));
    }
  }
}

}  // namespace cornerstat::detail
