#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <thread>
#include <vector>

#include "cornerstat/execution.hpp"
#include "support/numeric.hpp"

namespace cornerstat::detail {

/// The state of one library call: its threads, its progress and whether it was told to stop.
class Job {
 public:
  explicit Job(const Execution& execution);

  /// Records progress, runs the callbacks if they are due, and throws if the job has stopped.
  void checkpoint(double progress);

  /// See `Work::parallel_for`.
  void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

 private:
  class Loop;

  bool borrow_thread();

  const Execution& execution_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::chrono::steady_clock::time_point next_poll_{};
  std::atomic<int> spare_threads_;
  std::atomic<double> progress_ = 0;
  std::atomic<bool> stopped_ = false;
};

/// A share of a job. A function that takes one reports progress from 0 to 1 of its own share,
/// without knowing what else the job does.
class Work {
 public:
  explicit Work(Job& job) : job_(&job) {}

  [[nodiscard]] Work part(double fraction) const {
    Work part = *this;
    part.share_ *= fraction;
    return part;
  }

  /// Reports that a further `fraction` of this share is done. Throws if the job has stopped, so
  /// long computations call it every millisecond or so.
  void advance(double fraction = 1) const { job_->checkpoint(share_ * fraction); }

  /// Reports a stage that is done and told nothing as it went, and returns the rest of this share.
  [[nodiscard]] Work after(double fraction) const {
    advance(fraction);
    return part(1 - fraction);
  }

  /// Calls body(0), ..., body(count - 1) on this thread and on any that the job can spare. Loops
  /// may nest. Callers keep results independent of the threads by storing them by index.
  void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) const {
    job_->parallel_for(count, body);
  }

 private:
  Job* job_;
  double share_ = 1;
};

/// The total of sum(first, count) over fixed blocks of 0, ..., size - 1, on the job's threads.
template <class Sum>
CompensatedSum sum_by_blocks(std::size_t size, Work work, Sum sum) {
  constexpr std::size_t block = std::size_t{1} << 17;
  if (size <= block) {
    return sum(0, size);
  }
  std::vector<CompensatedSum> partial(ceil_div(size, block));
  work.parallel_for(partial.size(), [&](std::size_t b) {
    partial[b] = sum(b * block, std::min(block, size - b * block));
    work.advance(0);
  });
  return total_of(partial);
}

}  // namespace cornerstat::detail
