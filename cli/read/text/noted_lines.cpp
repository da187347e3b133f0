#include "read/text/noted_lines.hpp"

#include <fmt/format.h>

#include "read/text/row_cells.hpp"

namespace cornerstat::cli {

void Tally::add(std::size_t line, std::string_view text) {
  if (count++ == 0 || line < first_line) {
    first_line = line;
    first_text = excerpt(text);
  }
}

std::vector<std::string> NotedLines::warnings(const Places& places, bool comments_are_data) const {
  std::vector<std::string> all;
  const auto warn = [&](const Tally& lines, std::string_view before, std::string_view after) {
    if (lines.count > 0) {
      all.push_back(fmt::format("{}: {}'{}'{}", places.at(lines.first_line), before,
                                lines.first_text, after));
    }
  };
  warn(kept_summaries, "",
       " has the label of a summary, but the table goes on, so it was kept as a point. Remove it "
       "if it is a subtotal.");
  warn(skipped,
       fmt::format("skipped {} that {}, the first being ", counted(skipped.count, "line"),
                   skipped.count == 1 ? "is not a point" : "are not points"),
       ".");
  warn(stray_quotes, "the quote in ",
       " is not closed on its line and whole rows follow, so it was read as an ordinary "
       "character. If those lines are one cell, remove its line breaks.");
  warn(commented,
       fmt::format("{} {} that {} like a comment, the first being ",
                   comments_are_data ? "kept" : "skipped", counted(commented.count, "row"),
                   commented.count == 1 ? "starts" : "start"),
       comments_are_data ? ". If such rows are struck out, remove them."
                         : ". If the sign is part of a label, pass --comments no.");
  return all;
}

}  // namespace cornerstat::cli
