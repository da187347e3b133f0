#include "read/text/bulk_rows.hpp"

#include <algorithm>
#include <array>

#include "read/number.hpp"
#include "read/task_queue.hpp"

namespace cornerstat::cli {
namespace {

using TakeRows = std::function<void(const PlainRows&)>;

/// Threads start only once so much text has been ordinary.
constexpr std::size_t bytes_before_threads = std::size_t{1} << 20;

/// One thread reads for all, and cannot feed more.
constexpr unsigned most_reading_threads = 8;

/// Enough that the helpers have work while the reading thread parses a stretch itself.
constexpr std::size_t stretches_per_thread = 4;

/// The ordinary rows at the start of the text, in the storage of `rows`.
PlainRows parse_rows(std::string_view text, const RowFormat& format, PlainRows rows) {
  rows.count = rows.bytes = 0;
  rows.groups.clear();
  rows.sample.clear();
  const std::size_t dim = format.coordinate_columns.size();
  Fields fields;
  const std::size_t width = format.value_columns.size();
  Fields cells(rows_per_sample * dim);
  Fields value_cells;
  std::array<std::size_t, rows_per_sample + 1> starts{};
  // The numbers of many rows are parsed together, so that the processor can overlap them.
  for (std::size_t count = rows_per_sample; count == rows_per_sample;) {
    starts[0] = rows.bytes;
    auto cell = cells.begin();
    value_cells.clear();
    for (count = 0; count < rows_per_sample; ++count) {
      const auto length = split_plain_line(text.substr(starts[count]), format.delimiter, fields);
      if (length == 0 || !format.may_be_point(fields)) {
        break;
      }
      starts[count + 1] = starts[count] + length;
      for (const std::size_t k : format.coordinate_columns) {
        *cell++ = {fields[k].data(), fields[k].size()};
      }
      for (const std::size_t k : format.value_columns) {
        value_cells.push_back(fields[k]);
      }
      if (format.group_column) {
        rows.groups.push_back(fields[*format.group_column]);
      }
    }
    rows.coordinates.resize((rows.count + count) * dim);
    double* const values = rows.coordinates.data() + rows.count * dim;
    count = parse_numbers({cells.begin(), cell}, format.decimal_mark, values) / dim;
    if (width > 0) {
      rows.values.resize(rows.count * width + value_cells.size());
      double* const marks = rows.values.data() + rows.count * width;
      count = std::min(count, parse_numbers(value_cells, format.decimal_mark, marks) / width);
    }
    if (count > 0) {
      rows.sample.push_back(text.substr(starts[0], starts[1] - starts[0]));
    }
    rows.count += count;
    rows.bytes = starts[count];
  }
  rows.coordinates.resize(rows.count * dim);
  rows.values.resize(rows.count * width);
  rows.groups.resize(format.group_column ? rows.count : 0);
  return rows;
}

std::string_view after_last_line(std::string_view text) {
  return text.substr(text.rfind('\n') + 1);
}

/// A piece of the source, behind the start of a line that the piece before left unfinished.
struct Stretch {
  std::vector<char> storage = std::vector<char>(longest_plain_line + Source::longest_piece);
  std::string_view piece{};
  std::string_view text{};
  PlainRows rows{};
  std::future<void> parsed{};
};

/// Reads stretches ahead of those being parsed, and puts back what follows the last ordinary row.
void read_on_threads(Source& source, std::string unfinished, const RowFormat& format,
                     unsigned threads, const TakeRows& take) {
  std::vector<Stretch> ring(threads == 1 ? 1 : stretches_per_thread * threads);
  TaskQueue tasks(threads - 1);
  std::size_t read = 0;
  bool can_read = true;
  for (std::size_t taken = 0;; ++taken) {
    for (; can_read && read < taken + ring.size(); ++read) {
      Stretch& stretch = ring[read % ring.size()];
      char* const piece = &stretch.storage[longest_plain_line];
      stretch.piece = {piece, source.take_piece(piece)};
      std::ranges::copy(unfinished, piece - unfinished.size());
      stretch.text = {piece - unfinished.size(), piece + stretch.piece.size()};
      unfinished = after_last_line(stretch.text);
      can_read = !stretch.piece.empty() && unfinished.size() < longest_plain_line;
      stretch.parsed = tasks.add(std::packaged_task<void()>([&stretch, &format] {
        stretch.rows = parse_rows(stretch.text, format, std::move(stretch.rows));
      }));
    }
    Stretch& stretch = ring[taken % ring.size()];
    tasks.finish(stretch.parsed);
    take(stretch.rows);
    const std::string_view left = stretch.text.substr(stretch.rows.bytes);
    if (left.find('\n') != std::string_view::npos || (!can_read && taken + 1 == read)) {
      while (--read > taken) {
        source.put_back(ring[read % ring.size()].piece);
      }
      source.put_back(left);
      return;
    }
  }
}

}  // namespace

void read_plain_rows(Source& source, const RowFormat& format, unsigned threads,
                     const TakeRows& take) {
  const std::string_view text = source.peek(bytes_before_threads);
  const PlainRows rows = parse_rows(text, format, {});
  take(rows);
  source.skip(rows.bytes);
  const std::string_view left = text.substr(rows.bytes);
  if (text.size() >= bytes_before_threads && left.size() < longest_plain_line &&
      left.find('\n') == std::string_view::npos) {
    source.skip(left.size());
    threads = threads == 0 ? std::thread::hardware_concurrency() : threads;
    read_on_threads(source, std::string(left), format,
                    std::clamp(threads, 1U, most_reading_threads), take);
  }
}

}  // namespace cornerstat::cli
