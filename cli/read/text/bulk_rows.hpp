#pragma once

#include <functional>
#include <span>

#include "read/text/records.hpp"

namespace cornerstat::cli {

inline constexpr std::size_t rows_per_sample = 64;

/// The ordinary rows at the start of a stretch of text, one per line.
struct PlainRows {
  std::vector<double> coordinates;
  std::vector<std::string_view> groups;  ///< One per row, pointing into the text.
  std::vector<std::string_view> sample;  ///< The first line, and one in `rows_per_sample` after.
  std::size_t bytes = 0;
  bool is_whole_stretch = false;
};

/// Fills the point and the group if the row is an ordinary one. It is called concurrently.
using RowParser =
    std::function<bool(const Fields&, std::span<double> point, std::string_view& group)>;

/// The length of text that `parse_plain_rows` should be given for a thread.
inline constexpr std::size_t bytes_per_thread = std::size_t{1} << 20;

/// Parses stretches of the text on several threads, and returns them in order, as far as the first
/// row that is not ordinary. That row and all after it are left to the careful reader.
std::vector<PlainRows> parse_plain_rows(std::string_view text, char delimiter, std::size_t dim,
                                        const RowParser& parse);

}  // namespace cornerstat::cli
