#pragma once

#include <array>
#include <atomic>
#include <memory>

#include "cornerstat/points.hpp"

namespace cornerstat::detail {

/// A value that is computed on first use. It takes no lock, so a fork at any moment is safe; two
/// threads that arrive together both compute it, and one result is dropped.
template <class T>
class Lazy {
 public:
  constexpr Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete value_.load(); }

  template <class Make>
  const T& get(Make make) const {
    const T* known = value_.load();
    if (known == nullptr) {
      std::unique_ptr<const T> made(new T(make()));  // T need not be movable.
      if (value_.compare_exchange_strong(known, made.get())) {
        known = made.release();
      }
    }
    return *known;
  }

 private:
  mutable std::atomic<const T*> value_ = nullptr;
};

/// `make(dim)`, computed once. It is never destroyed, as a thread may be using it at exit.
template <class Make>
const auto& once_for(std::size_t dim, Make make) {
  static const auto& known = *new std::array<Lazy<decltype(make(dim))>, max_dim>();
  return known.at(dim - 1).get([&] { return make(dim); });
}

}  // namespace cornerstat::detail
