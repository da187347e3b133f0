#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cornerstat/error.hpp"
#include "read/number.hpp"
#include "read/text/layout.hpp"

namespace cornerstat::cli {
namespace {

/// 1.234 is a decimal as a matter of course, unless the file comes from a land of semicolons.
bool has_two_readings(const std::string& cell, char delimiter) {
  if (delimiter != ';' && cell.find(',') == std::string::npos) {
    return false;
  }
  const auto with_point = parse_formatted_number(cell, '.');
  const auto with_comma = parse_formatted_number(cell, ',');
  return with_point && with_comma && with_point != with_comma;
}

/// Where no coordinate is in doubt, a value may be. It is read as a decimal, with a warning.
NumberFormat format_of_values(const Layout& layout, const std::vector<NamedColumn>& values,
                              const std::string& file) {
  for (const SampleRow& row : layout.sample) {
    for (const auto& [k, name] : values) {
      const std::string cell = k < row.cells.size() ? row.cells[k] : "";
      const char mark = cell.find(',') == std::string::npos ? '.' : ',';
      if (mark != layout.delimiter && has_two_readings(cell, layout.delimiter)) {
        return {mark, mark == ',',
                fmt::format("{}:{}: {} = '{}' could have decimals or thousands, and was read as "
                            "decimals; --decimal settles it.",
                            file, row.line, name, cell)};
      }
    }
  }
  return {};
}

}  // namespace

NumberFormat find_number_format(const Layout& layout, const ColumnChoice& choice,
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
      const bool is_coordinate = std::ranges::count(choice.coordinates, k) > 0;
      if (layout.columns[k].kind == ColumnKind::number) {
        lead_of_point[is_coordinate ? 0 : 1] += (with_point ? 1 : 0) - (with_comma ? 1 : 0);
      }
      has_unmarked = has_unmarked || (is_coordinate && with_point && with_point == with_comma);
      if (is_coordinate && !doubtful && has_two_readings(cell, layout.delimiter)) {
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
    const auto numbers =
        choice.marks.begin() + (options.marks_are_labels && !choice.marks.empty() ? 1 : 0);
    return format_of_values(layout, {numbers, choice.marks.end()}, file);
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
