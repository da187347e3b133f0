#pragma once

#include <functional>

#include "cornerstat/marks.hpp"
#include "null/null.hpp"
#include "statistic/products.hpp"

// Sums of the fading kernel in one image, which `pairs` pools and `cohort` compares.
namespace cornerstat::detail {

struct Image {
  const Null& null;
  Fading fading;
  bool is_against_window;
  Columns points;  ///< In the unit cube, rising along the first axis.
  /// Each point's label, if they have any. Those that the image has are numbered from 0.
  std::vector<std::size_t> labels;
  std::vector<std::size_t> counts;  ///< By label.
  std::vector<Mark> values;         ///< Without their zeros.
  Matrix design;                    ///< As from `Nuisances`, if the values are adjusted.

  [[nodiscard]] Columns points_of(std::size_t label) const;
};

/// One sum and its cumulants under a null. Images are independent, so all of these add up.
struct ImageSum {
  double observed = 0;
  double expected = 0;
  double variance = 0;  ///< If the points that the null moves were independent.
  double third = 0;
  double wider_variance = 0;  ///< As they really cluster.

  /// A smaller variance may be rounding alone.
  [[nodiscard]] bool varies() const {
    return variance > std::max(1e-100, 1e-20 * expected * expected);
  }

  void operator+=(const ImageSum& more) {
    observed += more.observed;
    expected += more.expected;
    variance += more.variance;
    third += more.third;
    wider_variance += more.wider_variance;
  }
};

/// For some of an image's points, the statistic S at each scale less its mean under the null. `at`
/// is for those scales, and has these `means`.
std::vector<double> scale_excesses(Columns points, const Fading& fading, const FadingMeans& at,
                                   const std::vector<double>& means, Work work);

/// The covariances of g between scales, for a point that the null draws.
Matrix covariances_of_means(const Null& null, const FadingMeans& at, std::size_t scales, Work work);

/// The residuals ũ of a bundle of labels, from the `first` on, at the places of the pool. Place i
/// has those of scale s at i × scales + s, and a label's own points have 0.
using TakeResiduals = std::function<void(std::size_t first, ColumnsView pool,
                                         std::span<const Bundle> residuals, Work work)>;

/// For each label a, neighbour b and scale, in that order, the sum over the points of b of the
/// kernel's sum u over those of a. Against the others b is set against the *pool* of all points
/// that are not a. Against the window the pool is evenly spread draws from it.
std::vector<ImageSum> neighbour_sums(const Image& image, Work work, const TakeResiduals& take = {});

}  // namespace cornerstat::detail
