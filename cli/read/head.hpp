#pragma once

#include <string>
#include <vector>

#include "read/columns.hpp"
#include "read/source.hpp"

// The first rows of a text table, from which its layout is judged.
namespace cornerstat::cli {

struct SampleRow {
  std::size_t line = 0;
  std::vector<std::string> cells{};
};

struct HeadRow : SampleRow {
  std::vector<ColumnKind> kinds{};
  std::size_t filled = 0;
  std::size_t value_bytes = 0;  ///< The length of its numbers and geometries.
  bool is_comment = false;
  std::vector<std::string> uncommented{};
};

/// Whole lines from the start: enough for the longest preamble that instruments write.
std::string_view head_of(Source& source);

/// The rows that are not blank, after the first `skipped` lines, until they make a full sample.
std::vector<HeadRow> split_rows(const std::string& name, std::string_view head, char delimiter,
                                std::size_t skipped);

}  // namespace cornerstat::cli
