#pragma once

#include <cstddef>
#include <vector>

// Discrete measures on (0, 1], for sums over the infinitely many products of eigenvalues.
namespace cornerstat::detail {

struct Atom {
  double at = 0;
  double mass = 0;
};

using Measure = std::vector<Atom>;

/// A few atoms per factor of 4 down to `floor`, and a few for everything below it, that integrate
/// smooth functions of log(floor + x) as the measure does. Where the atoms are already that sparse
/// they stay as they are, and elsewhere they give way to their Gauss rule. Sorted from the top.
Measure condensed(const Measure& measure, double floor);

/// The measure of a product of `count` independent factors, condensed.
Measure product_measure(const Measure& factor, std::size_t count, double floor);

/// The roots λ of Σ mass / (at - λ): one between each two neighbours among the first `count + 1`
/// atoms, which are distinct and sorted from the top.
std::vector<double> interlacing_roots(const Measure& measure, std::size_t count);

}  // namespace cornerstat::detail
