#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "cornerstat/points.hpp"

namespace cornerstat {

inline constexpr std::size_t max_eigenvalues = 1000;

struct Eigenvalue {
  double value{};
  std::uint64_t multiplicity{};
};

/// The `count` largest distinct eigenvalues of the statistic's covariance operator: the weights of
/// the chi-squares in its limit law. All of them, with multiplicity, add up to 2^-d - 3^-d.
std::vector<Eigenvalue> eigenvalues(std::size_t dim, std::size_t count);

/// Names one function of an orthonormal basis. Both numbers start at 0.
struct EigenfunctionIndex {
  std::size_t eigenvalue = 0;  ///< A position in the list of `eigenvalues`.
  std::uint64_t member = 0;    ///< Less than that eigenvalue's multiplicity.
};

/// The values at points of the unit cube of an eigenfunction ψ of the centred kernel. Under the
/// uniform law ψ has mean 0 and variance 1, and T = Σ λ (Σ_i ψ(x_i))² / n over all of them.
std::vector<double> eigenfunction(PointsView points, EigenfunctionIndex index);

}  // namespace cornerstat
