#include "support/buffer.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace cornerstat::detail {

RawBuffer::RawBuffer(std::size_t bytes) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  const bool huge = bytes >= 2 * huge_page;
  const std::size_t alignment = huge ? huge_page : cache_line;
  std::size_t space = bytes + alignment;
  memory_.reset(::operator new(space));
  aligned_ = memory_.get();
  std::align(alignment, bytes, aligned_, space);
#ifdef MADV_HUGEPAGE
  // Faulting in small pages costs more than the pass that fills them. This is only a hint.
  if (huge) {
    madvise(aligned_, bytes, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace cornerstat::detail
