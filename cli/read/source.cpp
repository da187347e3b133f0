#include "read/source.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <system_error>

#include "cornerstat/error.hpp"

namespace cornerstat::cli {
namespace {

[[noreturn]] void fail(const std::string& name) {
  throw InputError(fmt::format("{}: cannot be read ({}). Check the file's name and permissions.",
                               name, std::generic_category().message(errno)));
}

}  // namespace

Source Source::open(const std::string& path) {
  const std::string name = path == "-" ? "standard input" : path;
  std::FILE* opened = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  if (opened == nullptr) {
    fail(name);
  }
  const std::shared_ptr<std::FILE> file(opened, std::fclose);
  std::error_code ignored;
  const bool is_regular = path != "-" && std::filesystem::is_regular_file(path, ignored);
  // An absolute path cannot be taken for one of GDAL's connection strings.
  return {name,
          [name, file](std::span<char> out) {
            const std::size_t count = std::fread(out.data(), 1, out.size(), file.get());
            if (std::ferror(file.get()) != 0) {
              fail(name);
            }
            return count;
          },
          is_regular ? std::filesystem::absolute(path).string() : ""};
}

Source Source::from_bytes(std::string name, std::string bytes) {
  Source source(std::move(name), {});
  source.end_ = bytes.size();
  source.buffer_ = std::move(bytes);
  source.ended_ = true;
  return source;
}

void Source::fill(std::size_t count) {
  constexpr std::size_t block = std::size_t{1} << 17;
  std::memmove(buffer_.data(), buffer_.data() + start_, end_ - start_);
  end_ -= start_;
  start_ = 0;
  while (end_ < count && !ended_) {
    if (buffer_.size() < end_ + block) {
      buffer_.resize(end_ + block);
    }
    const std::size_t added = producer_({&buffer_[end_], block});
    end_ += added;
    ended_ = added == 0;
  }
}

std::string_view Source::rest(std::size_t limit) {
  const std::string_view bytes = peek(limit + 1);
  if (bytes.size() > limit) {
    throw InputError(fmt::format("{}: is past the limit of {} MB for such a file. Simplify it.",
                                 name_, limit >> 20));
  }
  return bytes;
}

}  // namespace cornerstat::cli
