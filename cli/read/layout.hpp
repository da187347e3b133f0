#pragma once

#include <string>
#include <vector>

#include "read/columns.hpp"
#include "read/head.hpp"
#include "read/source.hpp"

namespace cornerstat::cli {

/// The shape of a text table, as its first rows show it.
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

}  // namespace cornerstat::cli
