#pragma once

#include <cstdint>

#include "distance/neighbours.hpp"

namespace cornerstat::detail {

/// Ripley's K with every choice made, for patterns of one size in one window.
class RipleyEstimator {
 public:
  /// Throws `InputError` for bad radii, or a correction that the window does not have.
  RipleyEstimator(const RipleyOptions& options, std::size_t n, Extents window);

  [[nodiscard]] RipleyResult operator()(ColumnsView points, Work work) const;

  [[nodiscard]] const std::vector<double>& radii() const { return radii_; }

 private:
  class Strips;

  /// Adds the weights of the pairs that point i starts to the first radius that reaches them.
  void add_pairs(const Strips& strips, std::size_t i, std::vector<double>& scratch,
                 std::vector<double>& bins) const;
  [[nodiscard]] double isotropic_weight(ColumnsView points, std::size_t i, double radius) const;

  Extents window_;
  std::vector<double> radii_;
  EdgeCorrection correction_;
  std::vector<double> inverse_sides_;

  // To find a distance's bin without a search: the first candidate for each small step of distance.
  double steps_per_length_;
  std::vector<std::uint32_t> first_bin_;
  std::vector<double> limits_;  ///< The radii, and infinity for the pairs beyond them.
};

}  // namespace cornerstat::detail
