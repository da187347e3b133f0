#pragma once

#include <string>
#include <vector>

namespace cornerstat::cli {

struct Axis {
  /// With `latitude` the bounds are on the equal-area map and the ticks in degrees. `whole` has
  /// ticks at integers only, and `blank` has none. `compressed` is linear up to about 5, and
  /// logarithmic beyond.
  enum class Kind { linear, whole, logarithmic, compressed, latitude, blank };

  double lower = 0;
  double upper = 1;
  std::string label{};
  Kind kind = Kind::linear;

  /// From 0 at the lower bound to 1 at the upper.
  [[nodiscard]] double share(double value) const;
};

struct Ticks {
  std::vector<double> at{};
  std::vector<std::string> texts{};

  /// What follows the axis's label: any power of ten or offset that the texts leave out.
  std::string suffix{};

  [[nodiscard]] double widest() const;
};

inline constexpr double tick_size = 12;

/// Round values, few enough that their texts do not meet along that length.
Ticks ticks_of(const Axis& axis, double length, bool is_horizontal);

}  // namespace cornerstat::cli
