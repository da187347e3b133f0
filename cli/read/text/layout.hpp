#pragma once

#include <string>
#include <vector>

#include "read/source.hpp"
#include "read/table.hpp"

// What the first rows of a text table show of it.
namespace cornerstat::cli {

struct SampleRow {
  std::size_t line = 0;
  std::vector<std::string> cells{};
};

struct ClassifiedRow : SampleRow {
  std::vector<ColumnKind> kinds{};
  std::size_t filled = 0;
  std::size_t value_bytes = 0;  ///< The length of its numbers and geometries.
  bool is_comment = false;
  std::vector<std::string> uncommented{};
};

/// Whole lines from the start: enough for the longest preamble that instruments write.
std::string_view first_lines(Source& source);

/// The rows that are not blank, after the first `skipped` lines, until they make a full sample.
std::vector<ClassifiedRow> split_rows(const std::string& name, std::string_view head,
                                      char delimiter, std::size_t skipped);

struct Layout {
  char delimiter = ',';
  std::vector<Column> columns{};  ///< Empty if no row holds a number.

  /// The header as it stands in the file. Rows up to its line are no part of the data.
  SampleRow header{};

  /// Rows that have the table's width, and a number.
  std::vector<SampleRow> sample{};

  /// Every row starts with # or another comment mark, so that is part of the data.
  bool marks_are_data = false;

  std::vector<std::string> warnings{};
};

/// Looks at the start of the source, and consumes nothing.
Layout find_layout(Source& source, const ReadOptions& options);

struct NumberFormat {
  char decimal_mark = '.';

  /// False while nothing has shown the mark, when 1,234 would be a guess.
  bool is_settled = false;

  std::string warning{};
};

/// Throws `InputError` if the numbers in those columns read differently under the two marks, and
/// nothing in the sample decides.
NumberFormat find_number_format(const Layout& layout, const std::vector<std::size_t>& columns,
                                const ReadOptions& options, const std::string& file);

/// The rest of a table whose layout is known.
PointTable read_rows(Source& source, const Layout& layout, const ReadOptions& options);

}  // namespace cornerstat::cli
