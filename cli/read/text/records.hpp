#pragma once

#include <array>
#include <deque>
#include <string_view>
#include <vector>

#include "read/source.hpp"
#include "read/text/plain_line.hpp"

namespace cornerstat::cli {

/// Splits text into records of trimmed, unquoted fields, holding only a block of it at a time.
class RecordReader {
 public:
  /// A space as the delimiter stands for any run of spaces and tabs.
  RecordReader(Source& source, char delimiter);

  /// Moves to the next record, blank or not. Returns false at the end.
  bool next();

  // These are valid until the next call of `next`.
  [[nodiscard]] const Fields& fields() const { return fields_; }
  [[nodiscard]] std::string_view text() const { return text_; }

  /// Where the record starts, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

  /// "file:line"
  [[nodiscard]] std::string place() const;

  /// Whether a quote in it was taken as an ordinary character because it would have hidden rows.
  [[nodiscard]] bool has_stray_quote() const { return has_stray_quote_; }

  /// Says that a record held data. `next` refuses to go on for long without any.
  void count_as_data(std::size_t records = 1) {
    data_records_ += records;
    bytes_since_data_ = records > 0 ? 0 : bytes_since_data_;
  }

  /// Counts whole lines of data that were taken from the source by other means.
  void count_lines(std::size_t lines) {
    line_ = (next_line_ += lines) - 1;
    count_as_data(lines);
  }

  /// The fields of a piece of text, which stay valid like the record's own.
  Fields split(std::string_view text);

 private:
  /// Fills `fields`, and returns the record's length, or `npos` if more text is needed to know it.
  std::size_t scan(std::string_view text, bool is_all, Fields& fields);
  std::size_t scan_quoted(std::string_view text, std::size_t open, Fields& fields);
  bool hides_rows(std::string_view text);
  [[nodiscard]] bool is_blank(char c) const {
    return c == ' ' || (c == '\t' && delimiter_ != '\t');
  }

  Source& source_;
  char delimiter_;
  std::array<bool, 256> ends_field_{};
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  std::size_t breaks_in_quotes_ = 0;
  std::size_t data_records_ = 0;
  std::size_t bytes_since_data_ = 0;
  bool has_stray_quote_ = false;
  std::string_view text_;
  Fields fields_;
  std::deque<std::string> unescaped_;
};

/// The length of the sign that makes a line a comment, or 0.
std::size_t comment_sign_length(std::string_view line);

/// The number of fields up to the last that is not empty.
std::size_t filled_width(const Fields& fields);

}  // namespace cornerstat::cli
