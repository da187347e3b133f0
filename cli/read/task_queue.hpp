#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

namespace cornerstat::cli {

/// Runs tasks on helper threads, and on the thread that waits for one. Unlike the core's parallel
/// loops, it lets the caller go on reading while they run.
class TaskQueue {
 public:
  /// It makes do with fewer helpers if the system refuses them.
  explicit TaskQueue(unsigned helpers);
  TaskQueue(const TaskQueue&) = delete;
  TaskQueue& operator=(const TaskQueue&) = delete;
  /// Waits for the tasks that have started, and drops the others.
  ~TaskQueue();

  std::future<void> add(std::packaged_task<void()> task);

  /// Runs tasks until that one is done, and throws what it threw.
  void finish(std::future<void>& task);

 private:
  /// Returns false if the queue is closed, or if it is empty and the caller does not wait.
  bool run_next(bool waits);

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::packaged_task<void()>> waiting_;
  bool is_closed_ = false;
  std::vector<std::thread> helpers_;
};

}  // namespace cornerstat::cli
