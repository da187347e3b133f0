#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>
#include <vector>

namespace cornerstat::detail {

/// Uninitialised memory aligned to a cache line.
class RawBuffer {
 public:
  RawBuffer() = default;
  explicit RawBuffer(std::size_t bytes);

  [[nodiscard]] void* data() const { return aligned_; }

 private:
  struct Free {
    void operator()(void* memory) const { ::operator delete(memory); }
  };

  std::unique_ptr<void, Free> memory_;
  void* aligned_ = nullptr;
};

/// An uninitialised array. Unlike a vector it costs no pass over the memory, so the threads that
/// fill it are the first to touch its pages.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : raw_(size * sizeof(T)) {}

  [[nodiscard]] T* data() const { return static_cast<T*>(raw_.data()); }

 private:
  RawBuffer raw_;
};

/// Asks for huge pages where whole ones lie in memory that is not yet touched.
void prefer_huge_pages_in(void* memory, std::size_t bytes);

/// Zeros that will be visited out of order. On small pages each visit would miss the address cache.
template <class T>
std::vector<T> scattered_zeros(std::size_t size) {
  std::vector<T> values;
  values.reserve(size);
  prefer_huge_pages_in(values.data(), size * sizeof(T));
  values.resize(size);
  return values;
}

}  // namespace cornerstat::detail
