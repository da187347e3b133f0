#include <fmt/format.h>

#include <algorithm>

#include "cornerstat/error.hpp"
#include "read/limits.hpp"
#include "read/number.hpp"
#include "read/text/layout.hpp"
#include "read/text/records.hpp"

namespace cornerstat::cli {
namespace {

constexpr std::size_t sample_rows = 200;
constexpr std::size_t sample_cells = 20'000;

ColumnKind kind_of(std::string_view cell) {
  if (is_number(cell)) {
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

std::string_view first_lines(Source& source) {
  for (std::size_t wanted = std::size_t{1} << 18;; wanted *= 4) {
    const std::string_view head = source.peek(wanted).substr(0, wanted);
    if (head.size() < wanted) {
      return head;
    }
    if (std::ranges::count_if(head, [](char c) { return c == '\n' || c == '\r'; }) >= 8 ||
        wanted >= max_record_bytes) {
      const std::size_t end = head.find_last_of("\r\n");
      if (end == std::string_view::npos) {
        throw InputError(fmt::format(
            "{}:1: the row is past the limit of {} MB. The file needs one row per point.",
            source.name(), max_record_bytes >> 20));
      }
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
  // A preamble may have numbers too, so only rows with several count towards a full sample.
  while (with_values < sample_rows && (cells < sample_cells || with_values < 8) &&
         cells < 50 * sample_cells && records.next()) {
    const Fields& fields = records.fields();
    if (records.line() <= skipped || filled_width(fields) == 0) {
      continue;
    }
    ClassifiedRow row{{records.line(), {fields.begin(), fields.end()}}};
    row.filled = filled_width(fields);
    std::size_t values = 0;
    for (const std::string_view cell : fields) {
      row.kinds.push_back(kind_of(cell));
      if (row.kinds.back() == ColumnKind::number || row.kinds.back() == ColumnKind::wkt) {
        row.value_bytes += cell.size();
        ++values;
      }
    }
    const std::string_view text = trimmed(records.text());
    if (const std::size_t mark = comment_mark_length(text); mark > 0 && !is_missing(fields[0])) {
      row.is_comment = true;
      const Fields rest = records.split(text.substr(mark));
      row.uncommented.assign(rest.begin(), rest.end());
    }
    with_values += values > 1 && !row.is_comment ? 1 : 0;
    cells += fields.size();
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace cornerstat::cli
