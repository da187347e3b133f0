#pragma once

#include <string_view>
#include <vector>

#include "read/source.hpp"

namespace cornerstat::cli {

/// Splits comma-separated text into records, holding only a block of it at a time.
class RecordReader {
 public:
  explicit RecordReader(Source& source) : source_(source) {}

  /// Moves to the next record that is not blank. Returns false at the end.
  bool next();

  /// Valid until the next call of `next`.
  [[nodiscard]] const std::vector<std::string_view>& fields() const { return fields_; }
  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  bool next_line(std::string_view& text);

  Source& source_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::size_t line_ = 0;
  std::vector<std::string_view> fields_;
};

}  // namespace cornerstat::cli
