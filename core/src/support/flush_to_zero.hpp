#pragma once

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace cornerstat::detail {

/// Until the end of a scope, results below 1e-308 become 0. Some x86 processors take a hundred
/// times as long over them.
class FlushToZero {
#ifdef __SSE2__
 public:
  FlushToZero() { _mm_setcsr(before_ | _MM_FLUSH_ZERO_ON); }
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;
  ~FlushToZero() { _mm_setcsr(before_); }

 private:
  unsigned before_ = _mm_getcsr();
#endif
};

}  // namespace cornerstat::detail
