#include "render/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "cornerstat/error.hpp"
#include "read/guard.hpp"

namespace cornerstat::cli {
namespace {

namespace fs = std::filesystem;

bool write_all(int file, std::string_view text) {
  while (!text.empty()) {
    const auto written = write(file, text.data(), text.size());
    if (written < 0 && errno != EINTR) {
      return false;
    }
    text.remove_prefix(written < 0 ? 0 : written);
  }
  return true;
}

/// A device or a pipe, which cannot be replaced.
bool is_special(const std::string& path) {
  std::error_code ignored;
  return fs::exists(path, ignored) && !fs::is_regular_file(path, ignored);
}

/// The file behind any link, so that the link survives.
fs::path target_of(const std::string& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

mode_t mode_for(const fs::path& target) {
  if (struct stat existing{}; stat(target.c_str(), &existing) == 0) {
    return existing.st_mode & 0777;
  }
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

bool replace_file(std::string_view text, const fs::path& target) {
  // Ctrl-C waits, so that it cannot leave the temporary file behind.
  sigset_t interrupt;
  sigset_t before;
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  pthread_sigmask(SIG_BLOCK, &interrupt, &before);

  std::string temporary = target.parent_path() / ".cornerstat-XXXXXX";
  const int file = mkstemp(temporary.data());
  const bool done = file >= 0 && fchmod(file, mode_for(target)) == 0 && write_all(file, text) &&
                    fsync(file) == 0 && std::rename(temporary.c_str(), target.c_str()) == 0;
  const int reason = errno;
  if (file >= 0) {
    close(file);
    if (!done) {
      unlink(temporary.c_str());
    }
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = reason;
  return done;
}

}  // namespace

void check_output(const std::string& flag, const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored) ||
      (!is_special(path) && access(target_of(path).parent_path().c_str(), W_OK) != 0)) {
    throw InputError(path + ": cannot be written. Give " + flag +
                     " a file in a folder that you may write to.");
  }
  reserve_for_output(flag, path);
}

void check_plot(const std::string& path, const std::optional<std::string>& output) {
  std::string extension = fs::path(path).extension();
  std::ranges::transform(extension, extension.begin(),
                         [](unsigned char c) { return std::tolower(c); });
  if (!extension.empty() && extension != ".svg") {
    throw InputError(path +
                     ": plots are SVG. Give --plot a name that ends in .svg; rsvg-convert or "
                     "Inkscape can turn that into PDF or PNG.");
  }
  if (output && target_of(path) == target_of(*output)) {
    throw InputError(path + ": is given to both --plot and --output. Give them different names.");
  }
}

void write_output(std::string_view text, const std::optional<std::string>& path) {
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // A size limit is an error like a full disk.
  bool done = false;
  if (!path) {
    done = write_all(STDOUT_FILENO, text);
  } else if (is_special(*path)) {
    const int file = open(path->c_str(), O_WRONLY);
    done = file >= 0 && write_all(file, text) && close(file) == 0;
  } else {
    done = replace_file(text, target_of(*path));
  }
  if (!done) {
    throw std::system_error(
        errno, std::generic_category(),
        "the result could not be written to " + path.value_or("standard output"));
  }
}

}  // namespace cornerstat::cli
