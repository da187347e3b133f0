#pragma once

#include "inference/shared/shuffler.hpp"
#include "inference/spots/scores.hpp"
#include "support/picker.hpp"

namespace cornerstat::detail {

/// The null of a mark on fixed points. In each stratum its values are shuffled, or if it has totals
/// its cases are dealt to the places in proportion to those.
class Dealer {
 public:
  /// Throws `InputError` for marks that cannot be used.
  Dealer(const Columns& unit, const SpotMarks& marks);

  /// Whether no value is negative.
  [[nodiscard]] bool is_positive() const { return is_positive_; }
  /// Only the points whose weight is not 0.
  [[nodiscard]] WeightedPoints observed() const { return gathered(values_); }
  [[nodiscard]] WeightedPoints drawn(std::uint64_t seed, std::uint64_t replicate, Work work) const;

  /// sums(points, weights, power) is as in `NodeGrid`, and may be called on several threads.
  using Sums = std::function<Columns(ColumnsView, const double*, double)>;
  /// take(first place, their moments) is called for blocks of places, on several threads too.
  using TakeMoments = std::function<void(std::size_t, std::span<PlaceMoments>)>;
  /// A place where the kernel's sum over all the points is below `least_reach` gets no variance.
  void find_moments(std::size_t places, double least_reach, const Sums& sums,
                    const TakeMoments& take, Work work) const;

  /// How many times the variance that shuffles assume the values have near a place in the unit
  /// cube, apart from a spot there of that `scale`. Labels and cases have 1.
  [[nodiscard]] double spread_near(const std::vector<double>& place,
                                   const std::vector<double>& sides, double scale,
                                   double spacing) const;

 private:
  struct Stratum {
    std::size_t start;
    std::size_t size;
    double total = 0;    ///< Of its stored values.
    double shift = 0;    ///< What was taken from each before it was stored.
    double squares = 0;  ///< About their mean.
    double cubes = 0;
    Picker picker{};
  };

  void summarise(Stratum& stratum, bool is_dense);
  void add_stratum(const Stratum& own, std::array<double, 3> powers, PlaceMoments& moments) const;
  [[nodiscard]] WeightedPoints gathered(const std::vector<double>& values) const;

  Columns points_;  ///< By stratum, as are the next two.
  std::vector<double> values_;
  std::vector<double> shares_;  ///< Of a stratum's totals, if there are any.
  std::vector<Stratum> strata_;
  std::vector<Shuffler::Hand> hands_;
  std::vector<double> dealt_;  ///< The values that the hands hold.
  bool is_positive_;
  bool is_measured_;  ///< Whether there are three values or more, and no totals.
};

/// Of counts that do not look like a few cases among their totals.
void warn_of_totals(const SpotMarks& marks, std::vector<Warning>& warnings);

}  // namespace cornerstat::detail
