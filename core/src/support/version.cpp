#include "cornerstat/version.hpp"

#include "support/highway.hpp"
// After the choice of targets.
#include <hwy/targets.h>

namespace cornerstat {

std::string_view version() noexcept { return CORNERSTAT_VERSION; }

std::string_view instruction_set() noexcept {
  const auto usable = hwy::SupportedTargets() & HWY_TARGETS;
  return hwy::TargetName(usable & -usable);  // The lowest bit is the best target.
}

}  // namespace cornerstat
