#include "read/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

#include "cornerstat/error.hpp"
#include "read/guard.hpp"

namespace cornerstat::cli {
namespace {

[[noreturn]] void fail(const std::string& name) {
  throw InputError(fmt::format("{}: cannot be read ({}). Check the file's name and permissions.",
                               name, std::generic_category().message(errno)));
}

}  // namespace

Source Source::open(const std::string& path) {
  const std::string name = path == "-" ? "standard input" : path;
  require_not_output(path == "-" ? "/dev/stdin" : path);
  std::FILE* opened = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  if (opened == nullptr) {
    fail(name);
  }
  const std::shared_ptr<std::FILE> file(opened, std::fclose);
  std::error_code error;
  const bool is_regular = path != "-" && std::filesystem::is_regular_file(path, error);
  // An absolute path cannot be taken for one of GDAL's connection strings.
  Source source{name,
                [name, file](std::span<char> out) {
                  const std::size_t count = std::fread(out.data(), 1, out.size(), file.get());
                  if (std::ferror(file.get()) != 0) {
                    fail(name);
                  }
                  return count;
                },
                is_regular ? std::filesystem::absolute(path).string() : ""};
  if (const auto size = std::filesystem::file_size(path, error); is_regular && !error) {
    source.known_size_ = size;
  }
  return source;
}

Source Source::from_bytes(std::string name, std::string bytes) {
  Source source(std::move(name), {});
  source.end_ = bytes.size();
  source.buffer_ = std::move(bytes);
  source.ended_ = true;
  return source;
}

std::size_t Source::take_piece(char* out) {
  if (!put_back_.empty()) {
    const std::size_t size = put_back_.front().copy(out, longest_piece);
    if (put_back_.front().erase(0, size).empty()) {
      put_back_.pop_front();
    }
    return size;
  }
  std::size_t size = 0;
  try {
    size = ended_ ? 0 : producer_({out, longest_piece});
  } catch (const InputError&) {
    failure_ = std::current_exception();
  }
  ended_ = size == 0;
  return size;
}

void Source::put_back(std::string_view piece) {
  if (!piece.empty()) {
    put_back_.emplace_front(piece);
  }
}

void Source::fill(std::size_t count) {
  while (end_ - start_ < count && !(ended_ && put_back_.empty())) {
    if (start_ > 0) {
      std::memmove(buffer_.data(), buffer_.data() + start_, end_ - start_);
      end_ -= std::exchange(start_, 0);
    }
    buffer_.resize(std::max(buffer_.size(), end_ + longest_piece));
    end_ += take_piece(&buffer_[end_]);
  }
  if (end_ - start_ < count && failure_) {
    std::rethrow_exception(failure_);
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
