#pragma once

#include <string>

#include "cornerstat/metric.hpp"
#include "frontend/input/sample.hpp"

namespace cornerstat::frontend {

/// How a sample's scales are measured, and what their unit is called.
struct Ruler {
  Metric metric{};
  std::string units{};  ///< Empty if they have no name.

  /// "3.12 km"
  [[nodiscard]] std::string text(double length) const;
};

/// `units` name the data's own. On the globe it is in kilometres, and `source` gains a warning of
/// how far they stretch.
Ruler ruler_for(const Sample& sample, bool relative, const std::string& units, const Wording& say,
                Provenance& source);

}  // namespace cornerstat::frontend
