#include <fmt/format.h>

#include <algorithm>

#include "cornerstat/error.hpp"
#include "read/limits.hpp"
#include "read/number.hpp"
#include "read/text/layout.hpp"
#include "read/text/records.hpp"
#include "read/text/wkt.hpp"

namespace cornerstat::cli {
namespace {

constexpr std::size_t sample_rows = 200;
constexpr std::size_t sample_cells = 20'000;

/// Angles count as numbers so that their table is found, and the error can say what they are.
ColumnKind kind_of(std::string_view cell, bool is_whole_row) {
  if (is_number(cell) || (!is_whole_row && is_angle(cell))) {
    return ColumnKind::number;
  }
  if (is_missing(cell)) {
    return ColumnKind::empty;
  }
  const bool is_whole =
      cell.ends_with(')') || cell.ends_with('Y') || cell.ends_with('y');  // Or EMPTY.
  return is_whole && is_wkt(cell) ? ColumnKind::wkt : ColumnKind::text;
}

}  // namespace

std::string_view first_lines(Source& source, std::size_t skipped, std::size_t least_bytes) {
  constexpr std::size_t most = max_record_bytes + max_preamble_bytes;
  for (std::size_t wanted = least_bytes;; wanted = std::min(4 * wanted, most)) {
    const std::string_view head = source.peek(wanted).substr(0, wanted);
    std::size_t lines = 0;
    std::size_t uncommented = 0;
    std::size_t end = 0;  // Of the whole lines.
    for (std::size_t i = 0; i < head.size() && i - end <= max_record_bytes; ++i) {
      if (head[i] == '\n' || (head[i] == '\r' && head.substr(i + 1, 1) != "\n")) {
        uncommented += i > end + 1 && comment_sign_length(head.substr(end)) == 0 ? 1 : 0;
        ++lines;
        end = i + 1;
      }
    }
    if (head.size() - end > max_record_bytes) {
      throw InputError(fmt::format(
          "{}:{}: the row is past the limit of {} MB. The file needs one row per point.",
          source.name(), lines + 1, max_record_bytes >> 20));
    }
    if (head.size() < wanted) {
      return head;
    }
    if (wanted == most ||
        (2 * end > wanted && (wanted < max_preamble_bytes ? uncommented : lines) >= skipped + 8)) {
      return head.substr(0, end);
    }
  }
}

std::vector<ClassifiedRow> split_rows(const std::string& name, std::string_view head,
                                      char delimiter, std::size_t skipped) {
  Source source = Source::from_bytes(name, std::string(head));
  RecordReader records(source, delimiter);
  std::vector<ClassifiedRow> rows;
  std::size_t with_values = 0;
  std::size_t cells = 0;
  std::size_t all_cells = 0;
  // A preamble may have numbers too, so only rows with several count towards a full sample.
  while (with_values < sample_rows && (cells < sample_cells || with_values < 8) &&
         all_cells < max_preamble_bytes / 2 && records.next()) {
    const Fields& fields = records.fields();
    if (records.line() <= skipped || filled_width(fields) == 0) {
      continue;
    }
    ClassifiedRow row{{records.line(), {fields.begin(), fields.end()}}};
    row.filled = filled_width(fields);
    std::size_t values = 0;
    for (const std::string_view cell : fields) {
      row.kinds.push_back(kind_of(cell, row.filled == 1));
      if (row.kinds.back() == ColumnKind::number || row.kinds.back() == ColumnKind::wkt) {
        // In "1, 2" the comma could end a number, but that is no reason to split at the space.
        row.value_bytes += cell.size() - (cell.ends_with(',') ? 1 : 0);
        ++values;
      }
    }
    const std::string_view text = trimmed(records.text());
    row.start = text.substr(0, 200);
    if (const std::size_t sign = comment_sign_length(text); sign > 0 && !is_missing(fields[0])) {
      row.is_comment = true;
      const Fields rest = records.split(text.substr(sign));
      row.uncommented.assign(rest.begin(), rest.end());
    }
    with_values += values > 1 && !row.is_comment ? 1 : 0;
    cells += values > 1 ? fields.size() : 0;
    all_cells += fields.size();
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace cornerstat::cli
