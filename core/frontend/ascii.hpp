#pragma once

#include <string>
#include <string_view>

// Characters and words, whatever the locale.
namespace cornerstat::frontend {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return lower;
}

/// Whether `word` is in a list with spaces between and around its words.
inline bool is_listed(std::string_view word, std::string_view list) {
  if (word.empty() || word.find(' ') != std::string_view::npos) {
    return false;
  }
  std::size_t at = list.find(word);
  while (at != std::string_view::npos && (list[at - 1] != ' ' || list[at + word.size()] != ' ')) {
    at = list.find(word, at + 1);
  }
  return at != std::string_view::npos;
}

}  // namespace cornerstat::frontend
