#include "read/text/summary_rows.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "frontend/ascii.hpp"

namespace cornerstat::cli {

std::string_view summary_word(std::string_view cell, bool is_alone) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"total",    "totals",  "subtotal",   "grand total", "grand mean", "sum",
       "mean",     "average", "avg",        "median",      "sd",         "sem",
       "stdev",    "stddev",  "std dev",    "std. dev",    "std",        "standard deviation",
       "variance", "min",     "max",        "minimum",     "maximum",    "count",
       "summe",    "gesamt",  "mittelwert", "moyenne",     "somme",      "promedio"});
  // Every label of every row comes here, so most must be turned away at a glance.
  static constexpr auto third_letters = [] {
    std::array<std::array<std::uint32_t, 32>, 32> after{};
    for (const std::string_view word : words) {
      after[word[0] & 31][word[1] & 31] |= word.size() > 2 ? 1U << (word[2] & 31) : ~0U;
    }
    return after;
  }();
  if (cell.size() < 2 || !frontend::is_letter(cell[0]) ||
      (third_letters[cell[0] & 31][cell[1] & 31] >> (cell.size() > 2 ? cell[2] & 31 : 0) & 1U) ==
          0) {
    return {};
  }
  const auto is_same = [](char given, char lower) {
    return given == lower || (frontend::is_letter(given) && (given | ' ') == lower);
  };
  for (const std::string_view word : words) {
    if (!std::ranges::equal(cell.substr(0, word.size()), word, is_same)) {
      continue;
    }
    const std::string_view rest = cell.substr(word.size());
    if (std::ranges::none_of(is_alone ? rest : rest.substr(0, 1), frontend::is_letter) &&
        std::ranges::none_of(rest, frontend::is_digit)) {
      return word;
    }
  }
  return {};
}

bool is_also_a_name(std::string_view word) { return frontend::is_listed(word, " min max sd sem "); }

}  // namespace cornerstat::cli
