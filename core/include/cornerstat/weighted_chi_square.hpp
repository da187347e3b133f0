#pragma once

#include <optional>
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
  ///
  /// With `scale_freedom` the sum is divided by an independent chi-square over that many degrees of
  /// freedom. That allows for its scale being an estimate, as Student's law does for a normal.
  explicit WeightedChiSquare(std::vector<ChiSquareTerm> terms, ChiSquareRemainder remainder = {},
                             std::optional<double> scale_freedom = {});

  [[nodiscard]] const std::vector<ChiSquareTerm>& terms() const noexcept { return terms_; }
  [[nodiscard]] ChiSquareRemainder remainder() const noexcept { return remainder_; }
  [[nodiscard]] std::optional<double> scale_freedom() const noexcept { return scale_freedom_; }

 private:
  std::vector<ChiSquareTerm> terms_;
  ChiSquareRemainder remainder_;
  std::optional<double> scale_freedom_;
};

}  // namespace cornerstat
