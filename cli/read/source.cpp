#include "read/source.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <system_error>

#include "cornerstat/error.hpp"

namespace cornerstat::cli {
namespace {

[[noreturn]] void fail(const std::string& name) {
  throw InputError(fmt::format("{}: cannot be read ({}). Check the file's name and permissions.",
                               name, std::generic_category().message(errno)));
}

}  // namespace

Source::Source(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), std::fclose) {
  if (!file_) {
    fail(name_);
  }
}

std::size_t Source::read(std::span<char> buffer) {
  const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file_.get());
  if (std::ferror(file_.get()) != 0) {
    fail(name_);
  }
  return count;
}

}  // namespace cornerstat::cli
