#pragma once

namespace cornerstat::detail {

/// The statistics here share one shape: a sum over pairs of points of a product over axes of a
/// pair factor, and a sum over points of a product of the factor's mean over the other point.
enum class Kernel {
  symmetric,  ///< 1 - |a - b|: twice the mean over both ends of an axis as the origin.
  corner,     ///< min(a, b): the origin at the high end of every axis.
  parity,     ///< 1 - a - b: what the even corners have more than the odd ones.
};

struct Affine {
  double constant = 0;
  double slope = 0;
};

/// Once a ≤ b is known, the pair factor is lower(a) + upper(b).
struct OrderedFactor {
  Affine lower;
  Affine upper;
};

constexpr OrderedFactor ordered_factor(Kernel kernel) {
  if (kernel == Kernel::parity) {
    return {{0.5, -1}, {0.5, -1}};
  }
  return {{0, 1}, kernel == Kernel::symmetric ? Affine{1, -1} : Affine{0, 0}};
}

}  // namespace cornerstat::detail
