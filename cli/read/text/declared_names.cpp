#include <algorithm>
#include <sstream>

#include "frontend/column_names.hpp"
#include "read/number.hpp"
#include "read/text/layout.hpp"
#include "read/text/records.hpp"

// Headers that run down the page, with a line for each column.
namespace cornerstat::cli {
namespace {

using Words = std::vector<std::string>;

Words words_in(std::string line) {
  line.erase(0, comment_sign_length(line));
  std::ranges::replace_if(
      line, [](char c) { return c == ':' || c == '='; }, ' ');
  Words words;
  std::istringstream stream(line);
  for (std::string word; stream >> word;) {
    if (word != "-" && !(words.empty() && is_listed(lower_case(word), " column col "))) {
      words.push_back(word);
    }
  }
  return words;
}

/// "# 2 X_IMAGE ...". A column that holds a vector leaves a gap in the numbers.
Words numbered_names(const std::vector<Words>& lines, std::size_t width) {
  Words names;
  for (const Words& words : lines) {
    const double number =
        words.size() > 1 && is_letter(words[1][0]) && std::ranges::all_of(words[0], is_digit)
            ? parse_number(words[0]).value_or(0)
            : 0;
    if (number > static_cast<double>(width)) {
      return {};
    }
    if (number > static_cast<double>(names.size()) && (number == 1 || !names.empty())) {
      names.resize(static_cast<std::size_t>(number));
      names.back() = words[1];
    }
  }
  names.resize(names.size() > 1 ? width : 0);
  return names;
}

/// A name alone on each line, or after the same words on each: "@attribute x numeric".
Words listed_names(std::span<const Words> lines) {
  const auto all = [&](auto holds) { return std::ranges::all_of(lines, holds); };
  std::size_t at = 0;
  while (all([&](const Words& w) { return at + 1 < w.size() && w[at] == lines[0][at]; })) {
    ++at;
  }
  Words names;
  if (at > 0 || all([](const Words& words) { return words.size() == 1; })) {
    std::ranges::transform(lines, std::back_inserter(names), [&](const Words& w) { return w[at]; });
  }
  return names;
}

}  // namespace

bool names_axes(const std::vector<std::string>& names) {
  return !find_named_axes(names).empty() || find_conventional_axes(names);
}

std::vector<std::string> names_down_the_page(std::span<const ClassifiedRow> above,
                                             std::size_t width) {
  std::vector<Words> lines(above.size());
  std::ranges::transform(above, lines.begin(), [](const auto& row) { return words_in(row.start); });
  // A numbered list of remarks must not stand in the way of a plain table.
  if (Words names = numbered_names(lines, width);
      !names.empty() && (width > 3 || names_axes(names))) {
    return names;
  }
  // One more line may announce the data.
  for (std::size_t gap = 0; gap < 2 && width > 1 && width + gap <= lines.size(); ++gap) {
    if (Words names = listed_names(std::span(lines).last(width + gap).first(width));
        names_axes(names)) {
      return names;
    }
  }
  return {};
}

}  // namespace cornerstat::cli
