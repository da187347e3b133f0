#pragma once

#include <span>

#include "cornerstat/marks.hpp"
#include "frontend/labels.hpp"
#include "read/columns.hpp"

namespace cornerstat::cli {

/// A row's cells in the columns of marks.
using MarkCells = std::span<const std::string_view>;

/// The columns of marks of a table, for the points that are kept.
class MarkColumns {
 public:
  MarkColumns() = default;
  MarkColumns(const std::vector<NamedColumn>& chosen, bool are_labels);

  /// The points so far lack a value in it.
  void add_column(std::string name);

  /// The first cell that says that it is missing.
  [[nodiscard]] std::optional<std::size_t> first_gap(MarkCells cells) const;

  /// Returns the first cell that is neither a number nor missing. It counts as missing.
  std::optional<std::size_t> add(MarkCells cells);

  /// Adds points that have a number in every column, if none is of labels.
  void add_all(std::span<const double> rows);
  [[nodiscard]] bool are_labels() const { return are_labels_ && !marks.empty(); }

  /// Takes out the last column of that name, or if there is none perhaps the last of all.
  std::optional<Covariate> take(const std::string& name, bool or_last);

  /// A warning about the first column with a code such as -9999 far below its other values.
  [[nodiscard]] std::optional<std::string> doubt_of_codes() const;

  std::vector<std::string> names;
  /// Values are sparse. Labels are one dense mark, of positions in `labels`.
  std::vector<Mark> marks;
  std::vector<std::string> labels;
  char decimal_mark = '.';
  bool allows_commas = false;  ///< Whether it is known what a comma in a number means.
  std::size_t stored = 0;

 private:
  bool are_labels_ = false;
  std::size_t points_ = 0;
  frontend::Labels spellings_;  ///< As in the file, where `labels` are in UTF-8.
};

}  // namespace cornerstat::cli
