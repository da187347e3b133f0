#pragma once

#include <array>
#include <cstddef>

// The cumulants of y'Ay over all orders of y (Mantel, 1967; Kazi-Aoual and others, 1995), for a y
// that sums to 0, and a symmetric A whose rows and whose diagonal d do too. Its mean is 0.
namespace cornerstat::detail {

struct MatrixInvariants {
  std::array<double, 2> second{};  ///< Σ d², ΣΣ a²
  std::array<double, 5> third{};   ///< Σ d³, ΣΣ a³, Σ d (A²)_ii, d'Ad, tr A³
  std::array<double, 2> fourth{};  ///< Σ d⁴, and ΣΣ a⁴ off the diagonal
};

/// Σ y^p, by p.
using ValuePowers = std::array<double, 9>;

struct ShuffleCumulants {
  double variance = 0;
  double third = 0;
  /// The part of the fourth cumulant that comes from one value or one pair at a time. It is large
  /// where a few large values, by chance side by side, can make the whole statistic.
  double lumps = 0;
  double negative_lumps = 0;  ///< The part of that from pairs of opposite signs.
};

/// What is left to multiply by products of `ValuePowers`.
using ShuffleWeights = std::array<double, 8>;

ShuffleWeights shuffle_weights(const MatrixInvariants& invariants, std::size_t n);

/// Groups are shuffled apart, so their cumulants add up. `below` is Σ y⁴ over the y below 0.
inline void add_cumulants(const double* weights, const ValuePowers& s, double below,
                          ShuffleCumulants& total) {
  total.variance += weights[0] * s[4] + weights[1] * s[2] * s[2];
  total.third += weights[2] * s[6] + weights[3] * s[4] * s[2] + weights[4] * s[3] * s[3] +
                 weights[5] * s[2] * s[2] * s[2];
  total.lumps += weights[6] * s[8] + weights[7] * (s[4] * s[4] - s[8]);
  total.negative_lumps += weights[7] * 2 * below * (s[4] - below);
}

}  // namespace cornerstat::detail
