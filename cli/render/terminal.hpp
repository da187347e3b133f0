#pragma once

#include <chrono>
#include <string_view>

#include "cornerstat/execution.hpp"

namespace cornerstat::cli {

/// Makes Ctrl-C end the process at once with status 130, whatever it is doing.
void exit_on_interrupt();

/// Writes "label: message" to standard error.
void write_diagnostic(std::string_view label, std::string_view message) noexcept;

/// Appears on standard error, if that is a terminal, once work has taken a second.
class ProgressBar {
 public:
  explicit ProgressBar(bool quiet);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// An execution that reports to this bar, which starts again from 0.
  Execution execution(unsigned threads);

 private:
  void update(double fraction);

  bool enabled_;
  std::chrono::steady_clock::time_point start_;
  std::chrono::steady_clock::time_point next_draw_;
};

}  // namespace cornerstat::cli
