#pragma once

#include <functional>
#include <span>
#include <vector>

#include "cornerstat/gaussian_process.hpp"
#include "cornerstat/weighted_chi_square.hpp"

namespace cornerstat {

/// The density 1 + f/√n on the unit cube, where f is bounded and integrates to 0. For a fixed
/// density p and a given n, f is √n (p - 1).
///
/// The constructors throw `InputError` if f is not finite or does not integrate to 0.
class LocalAlternative {
 public:
  /// Returns f at each of many points. It runs on the calling thread only.
  using Function = std::function<std::vector<double>(PointsView points)>;

  /// Integrals are by Gauss's rule, so f should be smooth, and d at most 6.
  LocalAlternative(std::size_t dim, Function f);

  /// f is constant on each of a grid's equal cells, and integrals are exact. `shape` has the cells
  /// along each axis, and `values` the last axis changing fastest.
  LocalAlternative(std::vector<std::size_t> shape, std::vector<double> values);

  [[nodiscard]] std::size_t dim() const noexcept { return shape_.size(); }

  /// μ: the mean of the empirical process at each orthant, which is the integral of f over it.
  [[nodiscard]] std::vector<double> mean_shift(const std::vector<Orthant>& at) const;

  /// δ = t·μ / σ for the direction t, with σ² the null variance of that combination of the process.
  [[nodiscard]] double directional_shift(const std::vector<Orthant>& at,
                                         std::span<const double> direction) const;

  /// The limit law of the statistic: a sum of noncentral chi-squares.
  [[nodiscard]] WeightedChiSquare limit_law() const;

  /// The chance that the statistic passes its null limit's critical value at that level.
  [[nodiscard]] double power(double level = 0.05) const;

 private:
  Function function_;  ///< Empty for a grid.
  std::vector<std::size_t> shape_;
  std::vector<double> masses_;  ///< The integral of f over each cell, or its part at each node.
};

}  // namespace cornerstat
