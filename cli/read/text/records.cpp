#include "read/text/records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cornerstat/error.hpp"
#include "frontend/wording.hpp"
#include "read/limits.hpp"
#include "read/number.hpp"
#include "read/text/wkt.hpp"

namespace cornerstat::cli {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// LF, CR LF or CR; also CR CR LF, which is CR LF written through a text-mode stream.
std::size_t line_end_length(std::string_view text) {
  if (text.empty() || text[0] == '\n') {
    return text.empty() ? 0 : 1;
  }
  return text.starts_with("\r\r\n") ? 3 : (text.starts_with("\r\n") ? 2 : 1);
}

}  // namespace

std::size_t comment_sign_length(std::string_view line) {
  const char first = line.empty() ? ' ' : line[0];
  if (first == '/') {
    return line.starts_with("//") ? 2 : 0;
  }
  return first == '#' || first == '%' ? 1 : 0;
}

std::size_t filled_width(const Fields& fields) {
  return fields.rend() -
         std::find_if_not(fields.rbegin(), fields.rend(), [](auto f) { return f.empty(); });
}

RecordReader::RecordReader(Source& source, char delimiter)
    : source_(source), delimiter_(delimiter) {
  for (const char c : {delimiter, '\n', '\r', delimiter == ' ' ? '\t' : delimiter}) {
    ends_field_[static_cast<unsigned char>(c)] = true;
  }
}

std::string RecordReader::place() const { return fmt::format("{}:{}", source_.name(), line_); }

/// Returns the position after the closing quote, or `npos` if the text ends first.
std::size_t RecordReader::scan_quoted(std::string_view text, std::size_t open, Fields& fields) {
  std::size_t close = text.find('"', open + 1);
  bool escaped = false;
  while (close != npos && close + 1 < text.size() && text[close + 1] == '"') {
    escaped = true;
    close = text.find('"', close + 2);
  }
  if (close == npos) {
    return npos;
  }
  std::string_view inside = text.substr(open + 1, close - open - 1);
  for (std::size_t i = 0; (i = inside.find_first_of("\r\n", i)) != npos;
       i += line_end_length(inside.substr(i))) {
    ++breaks_in_quotes_;
  }
  if (escaped) {
    std::string& plain = unescaped_.emplace_back();
    for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) {
      plain += inside[i];
    }
    inside = plain;
  }
  fields.push_back(trimmed(inside));
  return close + 1;
}

std::size_t RecordReader::scan(std::string_view text, bool is_all, Fields& fields) {
  fields.clear();
  if (comment_sign_length(text) > 0) {  // A quote in a comment must not swallow later lines.
    if (const std::size_t end = text.find_first_of("\r\n"); end != npos) {
      text = text.substr(0, end);
      is_all = true;
    }
  }
  const auto ends_field = [&](std::size_t i) {
    return i == text.size() || ends_field_[static_cast<unsigned char>(text[i])];
  };
  const auto skip_blanks = [&](std::size_t i) {
    while (i < text.size() && is_blank(text[i])) {
      ++i;
    }
    return i;
  };
  for (std::size_t i = 0;; ++i) {
    const std::size_t start = i = skip_blanks(i);
    bool quoted = i < text.size() && text[i] == '"';
    if (quoted) {
      const std::size_t breaks = breaks_in_quotes_;
      const std::size_t after = scan_quoted(text, start, fields);
      if (after == npos && !is_all) {
        return npos;
      }
      i = after == npos || delimiter_ == ' ' ? after : skip_blanks(after);
      // A quote that does not enclose the whole field is an ordinary character. Otherwise a stray
      // one would hide every row up to the next.
      quoted = after != npos && ends_field(i);
      if (!quoted) {
        fields.resize(fields.size() - (after == npos ? 0 : 1));
        breaks_in_quotes_ = breaks;
        i = start;
      }
    }
    if (!quoted) {
      while (!ends_field(i)) {
        ++i;
      }
      if (i > start || delimiter_ != ' ') {
        fields.push_back(trimmed(text.substr(start, i - start)));
      }
    }
    if (fields.size() > max_columns) {
      throw InputError(fmt::format(
          "{}: the row is past the limit of {} columns. The file needs one row per point.", place(),
          max_columns));
    }
    if (i == text.size()) {
      return is_all ? i : npos;
    }
    if (text[i] == '\n' || text[i] == '\r') {
      return i;
    }
  }
}

Fields RecordReader::split(std::string_view text) {
  Fields fields;
  scan(text, true, fields);
  return fields;
}

/// Whether a later line of this one record has the first line's shape: as many fields, and numbers
/// in the same places.
bool RecordReader::hides_rows(std::string_view text) {
  constexpr int most_lines = 50;
  const auto take_line = [&] {
    const std::string_view line = take_while(text, [](char c) { return c != '\n' && c != '\r'; });
    text.remove_prefix(line_end_length(text));
    return split(line);
  };
  const auto is_value = [](std::string_view field) {
    return is_number(field) || parse_wkt_points(field);
  };
  if (text.find_first_of("\r\n") == npos) {
    return false;
  }
  const Fields first = take_line();
  const auto needed = std::min<std::ptrdiff_t>(2, std::ranges::count_if(first, is_value));
  for (int k = 0; k < most_lines && first.size() > 1 && needed > 0 && !text.empty(); ++k) {
    const Fields later = take_line();
    std::ptrdiff_t alike = 0;
    for (std::size_t i = 0; later.size() == first.size() && i < first.size(); ++i) {
      alike += is_value(first[i]) && is_value(later[i]) ? 1 : 0;
    }
    if (alike >= needed) {
      return true;
    }
  }
  return false;
}

bool RecordReader::next() {
  line_ = next_line_;
  has_stray_quote_ = false;
  bytes_since_data_ += text_.size();
  if (line_ > max_idle_lines + 10 * data_records_ || bytes_since_data_ > max_idle_bytes) {
    throw InputError(
        fmt::format("{}: the lines without a point are past the limit of {} lines or {} MB. Remove "
                    "the blank lines and comments.",
                    place(), with_commas(max_idle_lines), max_idle_bytes >> 20));
  }
  const std::string_view ahead = source_.peek(longest_plain_line);
  if (const std::size_t length = split_plain_line(ahead, delimiter_, fields_)) {
    text_ = ahead.substr(0, length - 1);
    source_.skip(length);
    ++next_line_;
    return true;
  }
  if (!unescaped_.empty()) {
    unescaped_.clear();
  }
  std::string_view text;
  std::size_t length = npos;
  constexpr std::size_t longest_line_end = 3;
  for (std::size_t wanted = 4096;; wanted = std::min(2 * text.size(), max_record_bytes + 1)) {
    text = source_.peek(wanted);
    if (text.empty()) {
      return false;
    }
    breaks_in_quotes_ = 0;
    const bool is_all = text.size() < wanted;
    length = scan(text, is_all, fields_);
    if ((length == npos || breaks_in_quotes_ > 0) && hides_rows(text.substr(0, length))) {
      has_stray_quote_ = true;
      breaks_in_quotes_ = 0;
      length = scan(text.substr(0, text.find_first_of("\r\n")), true, fields_);
    }
    if (is_all || (length != npos && length + longest_line_end <= text.size())) {
      break;
    }
    if (text.size() > max_record_bytes) {
      throw InputError(fmt::format(
          "{}: the row is past the limit of {} MB. Check for a quote that is never closed.",
          place(), max_record_bytes >> 20));
    }
  }
  text_ = text.substr(0, length);
  source_.skip(length + line_end_length(text.substr(length)));
  next_line_ += 1 + breaks_in_quotes_;

  // A spreadsheet that took a whole row for one cell saves it inside one more pair of quotes.
  if (text_.starts_with('"') && delimiter_ != ' ' && breaks_in_quotes_ == 0 &&
      fields_.size() == 1 && !is_wkt(fields_[0]) && !is_number(fields_[0])) {
    fields_ = split(fields_[0]);
  }
  return true;
}

}  // namespace cornerstat::cli
