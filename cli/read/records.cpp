#include "read/records.hpp"

#include "read/number.hpp"

namespace cornerstat::cli {

bool RecordReader::next_line(std::string_view& text) {
  constexpr std::size_t block = std::size_t{1} << 16;
  std::size_t end = buffer_.find('\n', position_);
  while (end == std::string::npos) {
    buffer_.erase(0, position_);
    position_ = 0;
    const std::size_t kept = buffer_.size();
    buffer_.resize(kept + block);
    buffer_.resize(kept + source_.read({&buffer_[kept], block}));
    if (buffer_.empty()) {
      return false;
    }
    if (buffer_.size() == kept) {
      buffer_ += '\n';
    }
    end = buffer_.find('\n', kept);
  }
  text = std::string_view(buffer_).substr(position_, end - position_);
  position_ = end + 1;
  if (line_++ == 0 && text.starts_with("\xEF\xBB\xBF")) {
    text.remove_prefix(3);
  }
  return true;
}

bool RecordReader::next() {
  std::string_view text;
  do {
    if (!next_line(text)) {
      return false;
    }
  } while (trimmed(text).empty());
  fields_.clear();
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= text.size(); ++i) {
    if (i == text.size() || (text[i] == ',' && !quoted)) {
      std::string_view field = trimmed(text.substr(start, i - start));
      if (field.size() >= 2 && field.front() == '"' && field.back() == '"') {
        field = field.substr(1, field.size() - 2);
      }
      fields_.push_back(field);
      start = i + 1;
    } else if (text[i] == '"') {
      quoted = !quoted;
    }
  }
  return true;
}

}  // namespace cornerstat::cli
