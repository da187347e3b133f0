#pragma once

#include <memory>

#include "law/law.hpp"

namespace cornerstat::detail {

/// The law of Q/S, where S is an independent chi-square over its degrees of freedom. It stands to
/// the law of Q as Student's does to the normal, and allows for the scale of Q being an estimate.
class ScaleMixture final : public Law {
 public:
  ScaleMixture(std::shared_ptr<const Law> base, double freedom)
      : base_(std::move(base)), half_freedom_(freedom / 2) {}

  [[nodiscard]] double centre() const override { return base_->centre(); }
  [[nodiscard]] LogProbabilities at(Centred value) const override;

  /// Infinite from half the degrees of freedom on.
  [[nodiscard]] double cumulant(int order) const override;

 private:
  std::shared_ptr<const Law> base_;
  double half_freedom_;
};

}  // namespace cornerstat::detail
