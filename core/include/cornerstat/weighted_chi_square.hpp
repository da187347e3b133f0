#pragma once

#include <vector>

#include "cornerstat/distribution.hpp"

namespace cornerstat {

/// `weight` times a chi-square variable.
struct ChiSquareTerm {
  double weight{};
  double multiplicity = 1;   ///< Degrees of freedom, which need not be whole.
  double noncentrality = 0;  ///< The sum of the squared means of the normals.
};

/// The terms too small to list. They are stood in for by one scaled chi-square with this mean and
/// variance, or by a constant if the variance is 0.
struct ChiSquareRemainder {
  double mean = 0;
  double variance = 0;
};

/// The law of a sum of independent weighted chi-squares.
class WeightedChiSquare : public Distribution {
 public:
  /// Throws `InputError` unless there is a term, and all weights and multiplicities are positive.
  explicit WeightedChiSquare(std::vector<ChiSquareTerm> terms, ChiSquareRemainder remainder = {});
};

}  // namespace cornerstat
