#pragma once

#include "cornerstat/weighted_chi_square.hpp"
#include "law/fading_moments.hpp"

// What the statistic's law needs to know of a kernel under any null, from evenly spread draws.

namespace cornerstat::detail {

struct Sketch {
  double mean{};  ///< 1 - c
  CentredMoments moments{};
  /// The limit's leading eigenvalues, if any lead.
  std::vector<double> eigenvalues{};
  /// Otherwise its fourth cumulant, over that of the gamma with its second and third.
  double tail_weight = 1;

  /// Of `factor` times the statistic of n points: the limit's shape, with three cumulants matched.
  [[nodiscard]] std::shared_ptr<const Law> law(std::size_t n, double factor) const;
  /// Whether that is only a small correction.
  [[nodiscard]] bool is_near_its_limit(std::size_t n) const;
};

/// `mean` is c.
Sketch paper_sketch(ColumnsView draws, double mean);

/// c, and at each draw g for the scale and for half of it.
struct MeansAtDraws {
  double mean;
  const double* own;
  const double* of_half;
};

std::vector<Sketch> fading_sketches(ColumnsView draws, const Fading& fading,
                                    const std::vector<MeansAtDraws>& known, Work work);

}  // namespace cornerstat::detail
