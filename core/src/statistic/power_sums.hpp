#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

namespace cornerstat::detail {

/// A power of the paper's kernel, between points whose order is known on every axis. A factor is
/// then α + β, where α is the lower point's coordinate and β is 1 less the upper's, and
/// (α + β)^p = p! Σ α^t/t! β^(p - t)/(p - t)!. So the sum over many points needs only their sums of
/// these terms.
template <std::size_t power, std::size_t dim>
class PowerSums {
 public:
  using Ends = std::array<double, dim>;  ///< A point's α or β on each axis.

  void add(const Ends& ends, double weight) {
    const Terms terms = terms_of(ends, weight);
    for (std::size_t t = 0; t < count; ++t) {
      sums_[t] += terms[t];
    }
  }

  /// The weighted sum of the kernel between the points so far and one on their other side.
  [[nodiscard]] double against(const Ends& ends) const {
    const Terms terms = terms_of(ends, static_cast<double>(raised(factorials[power])));
    double total = 0;
    for (std::size_t t = 0; t < count; ++t) {
      total += terms[t] * sums_[count - 1 - t];
    }
    return total;
  }

 private:
  static constexpr std::array<std::size_t, 4> factorials{1, 1, 2, 6};

  static constexpr std::size_t raised(std::size_t base, std::size_t exponent = dim) {
    return exponent == 0 ? 1 : base * raised(base, exponent - 1);
  }

  static constexpr std::size_t count = raised(power + 1);
  using Terms = std::array<double, count>;

  static Terms terms_of(const Ends& ends, double first) {
    Terms terms;
    terms[0] = first;
    for (std::size_t k = 0, done = 1; k < dim; ++k, done *= power + 1) {
      for (std::size_t t = 1; t <= power; ++t) {
        const double step = ends[k] * (1 / static_cast<double>(t));
        for (std::size_t i = 0; i < done; ++i) {
          terms[t * done + i] = terms[(t - 1) * done + i] * step;
        }
      }
    }
    return terms;
  }

  Terms sums_{};
};

}  // namespace cornerstat::detail
