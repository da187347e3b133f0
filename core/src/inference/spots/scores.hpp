#pragma once

#include "cornerstat/spots.hpp"
#include "inference/shared/ranker.hpp"
#include "null/null.hpp"

// What the spots of marks and the tests of named places share: the largest |score| over places and
// scales is ranked among the null's as it is.
namespace cornerstat::detail {

/// Of the kernel's sum at one place, under a null.
struct PlaceMoments {
  double mean = 0;
  double variance = 0;
  double third = 0;
  double omitted = 0;  ///< What the sum leaves out of the marks as they were given.

  /// For `count` independent draws, whose kernel, its square and its cube have these means.
  void add_draws(double count, double g, double g2, double g3) {
    mean += count * g;
    variance += count * (g2 - g * g);
    third += count * (g3 - g * (3 * g2 - 2 * g * g));
  }
};

/// Puts places on one footing by the cube root. That would make a modest shortfall in a very skewed
/// sum look extreme, so on that side a score goes no further than z does.
class PlaceScores {
 public:
  explicit PlaceScores(std::size_t places);

  /// For consecutive places. One with no variance is not tested.
  void set(std::size_t first, std::span<const PlaceMoments> moments);

  /// |score|, or -1 if the place is not tested.
  [[nodiscard]] double strength(std::size_t place, double sum) const;
  [[nodiscard]] bool is_high(std::size_t place, double sum) const {
    return slopes_[place] * sum + offsets_[place] > 0;
  }
  /// The first place from `first` on that may be stronger, or else the end, among a grid's sums.
  [[nodiscard]] std::size_t next_above(std::span<const double> sums, std::size_t first,
                                       double strength) const;
  /// The greatest of their strengths and `most`.
  [[nodiscard]] double largest(std::span<const double> sums, double most) const;

 private:
  /// z is slope × sum + offset, and q is as in `CubeRootMap`, with the sign of the skewness.
  std::vector<float> slopes_;
  std::vector<float> offsets_;
  std::vector<float> qs_;
};

/// All but its centre, scale and p-value. It has a ratio only `if_positive`.
TestedPlace tested_place(const PlaceMoments& moments, double sum, bool if_positive);

/// Points that may have a weight each.
struct WeightedPoints {
  Columns points;
  std::vector<double> weights{};
  /// Adjusts their sums, for a replicate of a fit.
  std::function<void(std::vector<double>&)> refit{};
};

/// The places of `SpotsOptions::at`, at each scale.
class NamedPlaces {
 public:
  /// For rising scales. Throws `InputError` for places that do not fit the frame.
  NamedPlaces(const std::vector<std::vector<double>>& at, const Frame& frame,
              const std::vector<double>& sides, const std::vector<double>& scales);

  [[nodiscard]] const Columns& in_unit_cube() const { return places_; }
  [[nodiscard]] std::size_t size() const { return places_.size() * scales_.size(); }

  /// As in `NodeGrid`, by place and then scale.
  [[nodiscard]] std::vector<double> sums(ColumnsView points, Work work,
                                         const double* weights = nullptr, double power = 1) const;

  /// Fills in the result's places and p-value, from its seed and any `replicates`. Returns the
  /// strength that is needed at its level.
  double test(const std::vector<PlaceMoments>& moments, const WeightedPoints& observed,
              const std::function<WeightedPoints(std::uint64_t replicate, Work)>& draw,
              bool is_positive, std::optional<std::uint64_t> replicates, SpotsResult& result,
              Work work) const;

 private:
  const std::vector<std::vector<double>>& at_;
  std::vector<double> sides_;
  std::vector<double> scales_;
  Columns places_;
};

}  // namespace cornerstat::detail
