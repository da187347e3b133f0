#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "cornerstat/statistic.hpp"

namespace cornerstat {

/// The part of the statistic that one of its leading eigenfunctions carries.
struct Component {
  /// With what a positive score means.
  enum class Kind {
    gradient,  ///< More points at the high end of the axis.
    diagonal,  ///< More where the two axes are both low or both high.
    centre,    ///< More in the centre than near the edge.
    band,      ///< More central along the first of `axes` than along the second.
    wave,      ///< More in the first and third quarters of the axis.
  };

  Kind kind{};
  std::vector<std::size_t> axes{};
  double eigenvalue{};

  /// 1, but for `band`, which pools the d - 1 contrasts of the axes and names the extreme two.
  std::size_t multiplicity = 1;

  /// For random points in a known window its square has the mean `multiplicity`.
  double score{};
  double contribution{};  ///< eigenvalue × score²
};

struct ComponentsResult : StatisticResult {
  std::vector<Component> components{};  ///< The largest contribution first.
  double remainder{};                   ///< What all finer eigenfunctions carry.
};

/// Splits the statistic over its leading eigenfunctions, in a box. A description, not a test.
ComponentsResult components(PointsView points, const Window& window,
                            const Execution& execution = {});

/// Such as "gradient along x", given the name of each axis.
std::string name_of(const Component& component, std::span<const std::string> axes);

/// Such as "more points at low x".
std::string direction_of(const Component& component, std::span<const std::string> axes);

}  // namespace cornerstat
