#pragma once

#include <string>
#include <vector>

#include "read/table.hpp"

namespace cornerstat::cli {

/// Lines of one kind, which share a warning.
struct Tally {
  std::size_t count = 0;
  std::size_t first_line = 0;
  std::string first_text{};

  void add(std::size_t line, std::string_view text);
};

/// The lines of a table that were judged in a way that could be wrong.
struct NotedLines {
  Tally kept_summaries{};
  Tally skipped{};
  Tally stray_quotes{};
  Tally commented{};  ///< Points but for the sign of a comment, which were kept if
                      ///< `comments_are_data`.

  [[nodiscard]] std::vector<std::string> warnings(const Places& places,
                                                  bool comments_are_data) const;
};

}  // namespace cornerstat::cli
