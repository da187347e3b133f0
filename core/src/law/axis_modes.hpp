#pragma once

#include <cstddef>

// The eigenfunctions of (1 - |s - t|)/2 on one axis. Mode j has j sign changes: sin ω(s - ½) with
// ω = jπ for odd j, and cos ω(s - ½) with (ω/2) tan(ω/2) = 1 for even j.
namespace cornerstat::detail {

struct AxisMode {
  double frequency = 0;
  double eigenvalue = 0;  ///< 1/ω²
  double mean = 0;        ///< Of the normalised function; 0 for a sine.
  double amplitude = 0;   ///< What normalises it.
  bool is_cosine = false;

  [[nodiscard]] double operator()(double s) const;
};

AxisMode axis_mode(std::size_t index);

/// The same formulas at any real index, for sums over the modes that are done as integrals.
AxisMode sine_mode(double index);
AxisMode cosine_mode(double index);

}  // namespace cornerstat::detail
