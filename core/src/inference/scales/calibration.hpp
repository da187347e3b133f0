#pragma once

#include "inference/scales/combination.hpp"
#include "inference/shared/ranker.hpp"
#include "inference/shared/remote.hpp"

namespace cornerstat::detail {

/// From the statistics of patterns of one size to their results, by either method.
class ScaleCalibration {
 public:
  /// A seed is drawn into `seed` if one is needed and there is none. The measures must outlive
  /// this.
  ScaleCalibration(const ScaleMeasures& measures, const ScalesOptions& options,
                   std::optional<std::uint64_t>& seed, Remote* remote, Work work);

  /// `Method::automatic` made definite.
  static Method method_for(const ScaleMeasures& measures, Method asked);

  /// With the scales falling, and nothing of the window.
  [[nodiscard]] ScalesResult result_of(std::span<const double> row, Centred paper) const;

 private:
  /// Each fills in the tails and the p-value, and returns the logs of the terms' p-values.
  std::vector<double> by_simulation(std::span<const double> row, ScalesResult& result) const;
  std::vector<double> by_law(std::span<const double> row, Centred paper,
                             ScalesResult& result) const;
  [[nodiscard]] std::vector<Finding> findings(const std::vector<double>& logs) const;

  const ScaleMeasures& measures_;
  Combination combination_;
  std::vector<double> null_rows_;
  Ranker null_totals_;
  std::vector<std::shared_ptr<const Law>> laws_;
  std::optional<HarmonicLaw> total_law_;
  double critical_ = HUGE_VAL;  ///< The H past which the test rejects at 5%.
  std::vector<double> limits_;  ///< By term: the z at which it alone reaches that.
};

}  // namespace cornerstat::detail
