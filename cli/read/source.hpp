#pragma once

#include <cstdio>
#include <memory>
#include <span>
#include <string>

namespace cornerstat::cli {

/// The bytes of a file, or of standard input for "-".
class Source {
 public:
  explicit Source(const std::string& path);

  /// For messages.
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Fills `buffer` unless the input ends first, and returns the number of bytes.
  std::size_t read(std::span<char> buffer);

 private:
  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace cornerstat::cli
