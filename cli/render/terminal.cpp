#include "render/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <csignal>

#include "words.hpp"

namespace cornerstat::cli {
namespace {

volatile std::sig_atomic_t bar_is_visible = 0;

/// Safe in a signal handler. If standard error fails there is nowhere left to say so.
void write_error(std::string_view text) {
  [[maybe_unused]] const auto written = write(STDERR_FILENO, text.data(), text.size());
}

void erase_bar() {
  if (bar_is_visible != 0) {
    write_error("\r\033[K");
    bar_is_visible = 0;
  }
}

extern "C" void handle_interrupt(int /*signal*/) {
  erase_bar();
  _exit(130);
}

std::string time_left(double seconds) {
  if (seconds < 100) {
    return fmt::format("{:.0f} s", std::ceil(seconds));
  }
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

void exit_on_interrupt() { static_cast<void>(std::signal(SIGINT, handle_interrupt)); }

void write_diagnostic(std::string_view label, std::string_view message) noexcept {
  erase_bar();
  write_error(fmt::format("{}: {}\n", label, printable(message)));
}

ProgressBar::ProgressBar(bool quiet)
    : enabled_(!quiet && isatty(STDERR_FILENO) != 0),
      start_(std::chrono::steady_clock::now()),
      next_draw_(start_ + std::chrono::seconds(1)) {}

ProgressBar::~ProgressBar() { erase_bar(); }

Execution ProgressBar::execution(unsigned threads) {
  start_ = std::chrono::steady_clock::now();
  Execution execution{.threads = threads};
  if (enabled_) {
    execution.progress = [this](double fraction) { update(fraction); };
  }
  return execution;
}

void ProgressBar::update(double fraction) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_draw_ || fraction <= 0) {
    return;
  }
  next_draw_ = now + std::chrono::milliseconds(200);
  constexpr std::size_t width = 30;
  const double elapsed = std::chrono::duration<double>(now - start_).count();
  const std::string done(static_cast<std::size_t>(fraction * width), '#');
  bar_is_visible = 1;
  write_error(fmt::format("\r[{:-<{}}] {:3.0f}%, about {} left\033[K", done, width,
                          std::floor(100 * fraction),
                          time_left(elapsed * (1 - fraction) / fraction)));
}

}  // namespace cornerstat::cli
