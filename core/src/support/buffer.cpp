#include "support/buffer.hpp"

#include "support/system.hpp"

namespace cornerstat::detail {

RawBuffer::RawBuffer(std::size_t bytes) {
  constexpr std::size_t cache_line = 64;
  const bool huge = bytes >= 2 * huge_page;
  const std::size_t alignment = huge ? huge_page : cache_line;
  std::size_t space = bytes + alignment;
  memory_.reset(::operator new(space));
  aligned_ = memory_.get();
  std::align(alignment, bytes, aligned_, space);
  if (huge) {
    prefer_huge_pages(aligned_, bytes);
  }
}

void prefer_huge_pages_in(void* memory, std::size_t bytes) {
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr) {
    prefer_huge_pages(memory, bytes / huge_page * huge_page);
  }
}

}  // namespace cornerstat::detail
