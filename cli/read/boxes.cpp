#include "read/boxes.hpp"

#include <fmt/format.h>

#include "read/limits.hpp"
#include "read/number.hpp"
#include "read/text/encoding.hpp"
#include "read/window.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

/// Without what a spreadsheet adds: quotes, other separators, and empty cells at the end.
std::string plain_line(std::string_view line) {
  std::string plain(line);
  std::erase(plain, '"');
  std::ranges::replace_if(
      plain, [](char c) { return c == ';' || c == '\t'; }, ',');
  return plain.erase(plain.find_last_not_of(", ") + 1);
}

Box box_from(std::string_view text, const std::string& place,
             const std::function<Box(const Ranges&)>& make) {
  const Ranges ranges = parse_ranges(text, [&](std::string_view range) {
    return fmt::format("{}: '{}' is not LOW:HIGH. Write one range per axis, as in 0:48,0:50.",
                       place, shortened(range));
  });
  return in_place(place, [&] { return make(ranges); });
}

}  // namespace

std::vector<Box> read_boxes(const std::vector<std::string>& texts,
                            const std::optional<std::string>& file,
                            const std::function<Box(const Ranges&)>& place) {
  std::vector<Box> boxes;
  boxes.reserve(texts.size());
  for (const std::string& text : texts) {
    boxes.push_back(box_from(text, "--box " + text, place));
  }
  if (!file) {
    return boxes;
  }
  Source source = open_text(Source::open(*file), {});
  std::string_view rest = source.rest(max_window_bytes);
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::size_t length = std::min(rest.size(), rest.find_first_of("\r\n"));
    const std::string line = plain_line(trimmed(rest.substr(0, length)));
    rest.remove_prefix(std::min(rest.size(), length + (rest.substr(length, 2) == "\r\n" ? 2 : 1)));
    if (!line.empty() && !line.starts_with('#')) {
      boxes.push_back(box_from(line, fmt::format("{}:{}", *file, number), place));
    }
  }
  if (boxes.size() == texts.size()) {
    throw InputError(*file + ": has no boxes. Write one to a line, as in 0:48,0:50.");
  }
  return boxes;
}

}  // namespace cornerstat::cli
