#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cornerstat/error.hpp"
#include "read/number.hpp"
#include "read/text/layout.hpp"

namespace cornerstat::cli {

NumberFormat find_number_format(const Layout& layout, const std::vector<std::size_t>& columns,
                                const ReadOptions& options, const std::string& file) {
  if (options.decimal_mark) {
    return {*options.decimal_mark, true};
  }
  // Votes from the coordinates, and then from the other columns.
  std::array<int, 2> lead_of_point{};
  std::optional<std::pair<std::size_t, std::string>> doubtful;
  bool has_unmarked = false;
  for (const SampleRow& row : layout.sample) {
    for (std::size_t k = 0; k < std::min(row.cells.size(), layout.columns.size()); ++k) {
      const std::string& cell = row.cells[k];
      const auto with_point = parse_formatted_number(cell, '.');
      const auto with_comma = parse_formatted_number(cell, ',');
      const bool is_coordinate = std::ranges::count(columns, k) > 0;
      if (layout.columns[k].kind == ColumnKind::number) {
        lead_of_point[is_coordinate ? 0 : 1] += (with_point ? 1 : 0) - (with_comma ? 1 : 0);
      }
      // 1.234 is a decimal as a matter of course, unless the file comes from a land of semicolons.
      const bool suspect = layout.delimiter == ';' || cell.find(',') != std::string::npos;
      has_unmarked = has_unmarked || (is_coordinate && with_point && with_point == with_comma);
      if (is_coordinate && suspect && with_point && with_comma && with_point != with_comma &&
          !doubtful) {
        doubtful.emplace(row.line, cell);
      }
    }
  }
  for (const int lead : lead_of_point) {
    if (lead != 0) {
      return {lead > 0 ? '.' : ',', true};
    }
  }
  if (!doubtful) {
    return {};
  }
  const auto& [line, cell] = *doubtful;
  const std::string doubt =
      fmt::format("{}:{}: '{}' could have decimals or thousands", file, line, cell);
  const char mark = cell.find(',') == std::string::npos ? '.' : ',';
  // Three decimals throughout is a common format. Thousands would leave small numbers unmarked.
  if (has_unmarked || mark == layout.delimiter) {
    throw InputError(doubt + ". Give --decimal point or --decimal comma.");
  }
  return {
      mark, true,
      doubt +
          ". Every coordinate has that form, so they were read as decimals; --decimal settles it."};
}

}  // namespace cornerstat::cli
