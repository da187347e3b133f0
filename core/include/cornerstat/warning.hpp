#pragma once

#include <string>

namespace cornerstat {

/// Something that the reader of a result should know. The result is still the one asked for.
struct Warning {
  /// Later releases may add kinds.
  enum class Kind {
    too_few_points,  ///< The statistic is the same for every pattern of this size.
  };

  Kind kind{};
  std::string message{};
};

}  // namespace cornerstat
