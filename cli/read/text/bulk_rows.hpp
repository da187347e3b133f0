#pragma once

#include <functional>
#include <optional>
#include <span>

#include "read/source.hpp"
#include "read/text/plain_line.hpp"

namespace cornerstat::cli {

inline constexpr std::size_t rows_per_sample = 64;

/// Ordinary rows from consecutive lines. The views point into their text.
struct PlainRows {
  std::size_t count = 0;
  std::size_t bytes = 0;
  std::vector<double> coordinates{};
  std::vector<double> values{};            ///< Of the marks, row after row.
  std::vector<std::string_view> groups{};  ///< One per row, if there is a column of them.
  std::vector<std::string_view> sample{};  ///< The first line, and one in `rows_per_sample` after.
};

/// What makes a row ordinary: it passes `may_be_point`, and its coordinates and values are plain
/// numbers.
struct RowFormat {
  char delimiter = ',';
  char decimal_mark = '.';
  std::span<const std::size_t> coordinate_columns{};
  std::span<const std::size_t> value_columns{};
  std::optional<std::size_t> group_column{};
  /// Only true of rows that have those columns. It is called concurrently.
  std::function<bool(const Fields&)> may_be_point{};
};

/// Consumes rows as far as the first that is not ordinary, and hands them to `take` in order, on
/// the calling thread. Neither the batches nor what the source shows afterwards depend on
/// `threads`, which is 0 for all.
void read_plain_rows(Source& source, const RowFormat& format, unsigned threads,
                     const std::function<void(const PlainRows&)>& take);

}  // namespace cornerstat::cli
