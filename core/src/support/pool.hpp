#pragma once

#include <mutex>
#include <utility>
#include <vector>

namespace cornerstat::detail {

/// Large scratch that tasks take in turn, since the system clears each page of a fresh one.
template <class Scratch>
class Pool {
 public:
  /// Calls use(scratch) with one that no other task has, as an earlier task left it.
  template <class Use>
  void lend(Use use) {
    Scratch own = take();
    use(own);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(own));
  }

 private:
  Scratch take() {
    const std::lock_guard lock(mutex_);
    if (idle_.empty()) {
      return {};
    }
    Scratch own = std::move(idle_.back());
    idle_.pop_back();
    return own;
  }

  std::mutex mutex_;
  std::vector<Scratch> idle_;
};

}  // namespace cornerstat::detail
