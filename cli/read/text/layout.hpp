#pragma once

#include <span>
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
  std::string start{};          ///< Of the line as it is written.
  bool is_comment = false;
  std::vector<std::string> uncommented{};
};

/// Whole lines from the start: about `least_bytes`, or more to get past comments and long rows.
std::string_view first_lines(Source& source, std::size_t skipped, std::size_t least_bytes);

/// The rows that are not blank, after the first `skipped` lines, until they make a full sample.
std::vector<ClassifiedRow> split_rows(const std::string& name, std::string_view head,
                                      char delimiter, std::size_t skipped);

/// Whether those are the names of coordinates, among others.
bool names_axes(const std::vector<std::string>& names);

/// The columns' names, if the rows above a table of that width give them a line each.
std::vector<std::string> names_down_the_page(std::span<const ClassifiedRow> above,
                                             std::size_t width);

struct Layout {
  char delimiter = ',';
  std::vector<Column> columns{};  ///< Empty if no row holds a number.

  /// The header as it stands in the file. Rows up to its line are no part of the data.
  SampleRow header{};

  /// Rows that have the table's width, and a number.
  std::vector<SampleRow> sample{};

  /// A # or another comment sign is part of the data, as the user says or as every row has one.
  bool comments_are_data = false;

  std::vector<std::string> warnings{};
};

/// Looks at the start of the source, and consumes nothing.
Layout find_layout(Source& source, const ReadOptions& options);

struct NumberFormat {
  char decimal_mark = '.';

  /// False while nothing has shown the decimal mark, when 1,234 would be a guess.
  bool is_settled = false;

  std::string warning{};
};

/// Throws `InputError` if the numbers in the coordinates read differently under the two decimal
/// marks, and nothing in the sample decides.
NumberFormat find_number_format(const Layout& layout, const ColumnChoice& choice,
                                const ReadOptions& options, const std::string& file);

/// Throws `InputError` if the layout has no columns.
ColumnChoice choose_columns(const Layout& layout, ReadOptions options, const std::string& file);

/// The rest of a table whose layout is known.
PointTable read_rows(Source& source, const Layout& layout, const ColumnChoice& choice,
                     const ReadOptions& options);

/// The same where the rows are the vertices of outlines, each of which gives a point.
PointTable read_outline_centres(Source& source, const Layout& layout, const ColumnChoice& choice,
                                const ReadOptions& options);

}  // namespace cornerstat::cli
