#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cornerstat::cli {

/// What the user has said about a file. Whatever is absent is worked out from the file.
struct ReadOptions {
  std::vector<std::string> columns{};
  std::optional<std::string> group_column{};  ///< Or several, with commas between them.
  std::string group_flag = "--by";
  std::vector<std::string> mark_columns{};  ///< Or "all" alone, for every column of numbers.
  bool marks_are_labels = false;            ///< The first is, and any others are numbers.
  /// The totals and covariates. They end `mark_columns`, unless that is "all".
  std::vector<std::string> further_numbers{};
  std::optional<std::string> layer{};
  std::optional<std::string> encoding{};
  std::optional<char> delimiter{};
  std::optional<char> decimal_mark{};
  std::optional<bool> has_header{};
  std::optional<bool> has_comments{};
  std::size_t skipped_lines = 0;
  bool centres = false;  ///< Outlines stand for their centres.
  bool drop_missing = false;
  bool is_window = false;    ///< Its vertices may never be dropped.
  bool has_classes = false;  ///< A raster's values stand for classes, so it may have a palette.
  char first_axis = 0;       ///< For a window: the axis that the points' first column is named for.
  std::vector<std::string> point_columns{};  ///< For a window: the names of the points' axes.
  unsigned threads = 0;                      ///< 0 for all.

  /// `group_column`, cut at its commas.
  [[nodiscard]] std::vector<std::string> group_pieces() const {
    std::vector<std::string> pieces;
    for (std::size_t start = 0; group_column && start <= group_column->size();) {
      pieces.push_back(group_column->substr(start, group_column->find(',', start) - start));
      start += pieces.back().size() + 1;
    }
    return pieces;
  }
  [[nodiscard]] bool wants_all_values() const {
    return !marks_are_labels && mark_columns == std::vector<std::string>{"all"};
  }
  [[nodiscard]] std::string marks_flag() const {
    return marks_are_labels ? "--labels" : "--values";
  }
  [[nodiscard]] std::string layer_flag() const { return is_window ? "--window-layer" : "--layer"; }
};

}  // namespace cornerstat::cli
