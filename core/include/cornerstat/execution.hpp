#pragma once

#include <functional>

namespace cornerstat {

/// How a call runs. Nothing here changes a single bit of its result.
///
/// Both callbacks run on the calling thread only, about 50 times a second, so they may use an
/// interpreter that is not thread-safe. An exception from either stops the call and propagates.
/// No thread outlives the call, so the process may fork between calls.
struct Execution {
  /// 0 uses every processor that the process may run on.
  unsigned threads = 0;

  /// Receives the fraction of the work that is done, which never decreases.
  std::function<void(double fraction)> progress{};

  /// Return true to stop the call with `Cancelled`.
  std::function<bool()> cancel{};
};

}  // namespace cornerstat
