#pragma once

namespace cornerstat::detail {

/// The constants of the formulas that predict a sum's time, in nanoseconds on one core.
struct Timings {
  double lane_operation;  ///< One lane of a vector instruction.
  double leaf;            ///< Entering a direct sum.
  double split;           ///< Entering a split.
  double sweep;           ///< Entering a sweep.
  double moved_number;    ///< Taking one coordinate through a split.
  double sorted_point;
  double line_point;   ///< The whole statistic on a line, for each point.
  double plane_point;  ///< The same in the plane.

  double exponential;     ///< A fading kernel, for one pair.
  double squaring;        ///< The same from that at twice the scale.
  double fading_sweep;    ///< A point's part in a sweep, in such kernels.
  double fading_problem;  ///< Entering any step of that recursion.
};

/// These decide how many replicates a seed gets, through inference/shared/effort.hpp. So they are
/// part of the interface, and neither they nor the formulas that read them may change.
inline constexpr Timings released_timings{.lane_operation = 0.04,
                                          .leaf = 80,
                                          .split = 1000,
                                          .sweep = 250,
                                          .moved_number = 0.5,
                                          .sorted_point = 12,
                                          .line_point = 5.5,
                                          .plane_point = 29,
                                          .exponential = 1,
                                          .squaring = 0.1,
                                          .fading_sweep = 2.5,
                                          .fading_problem = 150};

/// These choose among algorithms that give the same sums, and may be refitted.
inline constexpr Timings fitted_timings = released_timings;

}  // namespace cornerstat::detail
