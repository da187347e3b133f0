#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "geometry/frame.hpp"

namespace cornerstat::detail {

/// An axis in the units that its coordinates were rounded in. Those are the window's own, except
/// that the second axis of an equal-area map was recorded in degrees of latitude.
class RecordedAxis {
 public:
  RecordedAxis(const Frame& frame, std::size_t axis);

  [[nodiscard]] double from_window(double x) const;
  [[nodiscard]] double to_window(double value) const;

  [[nodiscard]] double lower() const { return lower_; }
  [[nodiscard]] double upper() const { return upper_; }
  [[nodiscard]] double side() const { return upper_ - lower_; }

 private:
  bool is_latitude_;
  double lower_;
  double upper_;
};

/// The values that an axis was rounded to, in its recorded units.
struct Lattice {
  enum class Fit {
    exact,    ///< Every value is a node.
    loose,    ///< Values within `tolerance` of a node stand for it. The few others are not rounded.
    unknown,  ///< The step was given, and the nodes do not show, as on a turned grid.
  };

  double step = 0;  ///< 0 if there is none.
  Fit fit = Fit::exact;
  double origin = 0;  ///< One of the nodes of a loose fit.
  double tolerance = 0;

  /// The middle of the value's cell, if it was rounded to nearest. Absent if it was not rounded.
  [[nodiscard]] std::optional<double> node_of(double value) const {
    if (fit != Fit::loose) {
      return step > 0 ? std::optional(value) : std::nullopt;
    }
    const double node = origin + step * std::round((value - origin) / step);
    return std::abs(value - node) <= tolerance ? std::optional(node) : std::nullopt;
  }
};

/// The recorded values of a fixed sample of a few thousand points, less the least of them, rising.
/// That shows lattices of up to about a million levels, far finer than any that could affect the
/// statistic.
struct AxisSample {
  AxisSample(PointsView points, const Frame& frame, std::size_t axis);

  std::vector<double> values;
  std::vector<double> unseen_ends;  ///< The same for the data's bounds, if it may have missed them.
  double least;
  double noise;  ///< Values that are this close are equal up to the arithmetic that made them.
};

/// The coarsest lattice that holds nine in ten of the values, if any is evident.
Lattice find_lattice(const AxisSample& sample);

/// The lattice of a step that the user gave, which may lack its last digits.
Lattice place_lattice(const AxisSample& sample, double step);

}  // namespace cornerstat::detail
