#include "read/text/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <map>
#include <tuple>
#include <utility>

#include "cornerstat/error.hpp"
#include "frontend/column_names.hpp"
#include "read/limits.hpp"
#include "read/number.hpp"
#include "read/text/encoding.hpp"

namespace cornerstat::cli {
namespace {

/// What formats with spaces between their columns put in front of the header.
constexpr std::string_view words_before_names =
    " fields fields: columns columns: variables = item: atoms ! ";

/// One reading of the head, with one delimiter.
class TrialLayout {
 public:
  TrialLayout(std::vector<ClassifiedRow> rows, char delimiter, const ReadOptions& options)
      : rows_(std::move(rows)), options_(options) {
    layout_.delimiter = delimiter;
    layout_.comments_are_data = !options.has_comments.value_or(
        std::ranges::any_of(rows_, [this](const ClassifiedRow& row) { return has_values(row); }));
    find_width();
    if (width_ > 0) {
      find_kinds();
      find_header();
      take_names_from_other_headers();
    }
  }

  /// The right delimiter finds named coordinates, several columns, a header, and the most numbers.
  [[nodiscard]] auto merit() const {
    const bool has_header = layout_.header.line > 0;
    // Rows such as 1,5 are two numbers, unless they stand under one plain name.
    const bool under_one_name = has_header && width_ == 1 &&
                                layout_.columns[0].name.find_first_of(", ") == std::string::npos;
    return std::tuple{recognised_, width_ > 1 || under_one_name, has_header, value_bytes_};
  }

  [[nodiscard]] bool is_convincing() const {
    std::size_t bytes = 0;
    for (const ClassifiedRow& row : rows_) {
      std::ranges::for_each(row.cells, [&bytes](const std::string& cell) { bytes += cell.size(); });
    }
    return recognised_ || 2 * value_bytes_ > bytes;
  }

  Layout finish(const std::string& file) {
    for (const ClassifiedRow& row : rows_) {
      if (is_data(row) && row.line > layout_.header.line) {
        layout_.sample.push_back(row);
      }
    }
    if (layout_.sample.empty()) {
      layout_.columns.clear();
    }
    describe_columns();
    const auto has_comma = [](const SampleRow& row) {
      return row.cells[0].find(',') != std::string::npos;
    };
    if (width_ == 1 && !options_.delimiter && !layout_.sample.empty() &&
        layout_.columns[0].kind == ColumnKind::number &&
        std::ranges::all_of(layout_.sample, has_comma)) {
      layout_.warnings.push_back(file +
                                 ": read as one column with decimal commas. If the commas separate "
                                 "columns, pass --delimiter comma.");
    }
    if (header_is_numbers_ && !options_.has_header) {
      layout_.warnings.push_back(
          fmt::format("{}:{}: this row numbers the columns, so it was read as a header. If it is a "
                      "point, pass --header no.",
                      file, layout_.header.line));
    }
    return std::move(layout_);
  }

 private:
  [[nodiscard]] bool has_values(const ClassifiedRow& row) const {
    return row.value_bytes > 0 && (!row.is_comment || layout_.comments_are_data);
  }

  [[nodiscard]] bool is_data(const ClassifiedRow& row) const {
    return has_values(row) && row.cells.size() >= width_ && row.filled <= width_;
  }

  void find_width() {
    std::map<std::size_t, std::size_t> bytes_by_width;
    for (const ClassifiedRow& row : rows_) {
      if (has_values(row)) {
        bytes_by_width[row.cells.size()] += row.value_bytes;
      }
    }
    for (const auto& [width, bytes] : bytes_by_width) {
      if (bytes >= value_bytes_) {
        std::tie(width_, value_bytes_) = std::pair{width, bytes};
      }
    }
  }

  void find_kinds() {
    layout_.columns.resize(width_);
    for (std::size_t k = 0; k < width_; ++k) {
      std::map<ColumnKind, std::size_t> votes{{ColumnKind::empty, 0}};
      for (const ClassifiedRow& row : rows_) {
        if (is_data(row) && row.kinds[k] != ColumnKind::empty) {
          ++votes[row.kinds[k]];
        }
      }
      layout_.columns[k].kind =
          std::ranges::max_element(votes, {}, [](auto vote) { return vote.second; })->first;
    }
  }

  /// Text where the table has numbers.
  [[nodiscard]] std::size_t clashes(const ClassifiedRow& row) const {
    std::size_t count = 0;
    for (std::size_t k = 0; k < std::min(width_, row.kinds.size()); ++k) {
      const ColumnKind kind = layout_.columns[k].kind;
      count += row.kinds[k] == ColumnKind::text &&
                       (kind == ColumnKind::number || kind == ColumnKind::wkt)
                   ? 1
                   : 0;
    }
    return count;
  }

  [[nodiscard]] bool names_coordinates(const std::vector<std::string>& cells) const {
    std::vector<Column> columns;
    columns.reserve(cells.size());
    for (const std::string& cell : cells) {
      columns.push_back({.name = as_utf8(cell)});
    }
    const auto is_named = [&](const std::string& request) {
      return !parse_number(request) && find_column(columns, request);
    };
    return std::ranges::any_of(options_.columns, is_named) || names_axes(cells);
  }

  /// pandas writes 0,1,2 over unnamed columns, after an empty cell if there is an index.
  [[nodiscard]] bool numbers_the_columns(const ClassifiedRow& row) const {
    const std::size_t first = row.cells[0].empty() ? 1 : 0;
    for (std::size_t k = first; k < row.cells.size(); ++k) {
      // Without the empty cell it could be a point, unless every other row has decimals.
      const auto is_whole = [&](const ClassifiedRow& other) {
        return &other != &row && is_data(other) &&
               other.cells[k].find_first_not_of("-0123456789") == std::string::npos;
      };
      if (k >= width_ || row.cells[k] != std::to_string(k - first) ||
          (first == 0 && std::ranges::any_of(rows_, is_whole))) {
        return false;
      }
    }
    return row.cells.size() > 1 && &row != &rows_.back();
  }

  /// Takes the cells for the header if they fit the table.
  bool try_header(const ClassifiedRow& row, std::vector<std::string> cells,
                  bool must_name_coordinates) {
    if (cells.empty()) {
      return false;
    }
    const bool named = names_coordinates(cells);
    const SampleRow header{row.line, cells};
    while (cells.size() > width_ && cells.back().empty()) {
      cells.pop_back();
    }
    while (layout_.delimiter == ' ' && cells.size() > width_ &&
           is_listed(lower_case(cells[0]), words_before_names)) {
      cells.erase(cells.begin());
    }
    if (cells.size() + 1 == width_ && layout_.columns.back().kind == ColumnKind::empty) {
      cells.emplace_back();  // The rows end in a delimiter.
    } else if (cells.size() + 1 == width_ && (named || width_ > 2)) {
      cells.emplace(cells.begin());  // R writes no name over the row names.
    }
    // Names that hold spaces cannot be matched to columns that spaces separate.
    const bool too_long = cells.size() > width_ && (!named || layout_.delimiter == ' ');
    if (cells.size() < width_ || too_long || (must_name_coordinates && !named)) {
      return false;
    }
    layout_.columns.resize(cells.size(), {.kind = ColumnKind::empty});
    for (std::size_t k = 0; k < cells.size(); ++k) {
      layout_.columns[k].name = as_utf8(cells[k]);
    }
    layout_.header = header;
    recognised_ = named;
    return true;
  }

  void find_header() {
    if (options_.has_header == false) {
      return;
    }
    auto data = std::ranges::find_if(rows_, [this](const ClassifiedRow& row) {
      return is_data(row) && (clashes(row) == 0 || 2 * clashes(row) < row.filled - clashes(row)) &&
             !names_coordinates(row.cells);
    });
    // The nearest row above that names coordinates, even in a comment; or else the nearest that
    // fits.
    for (const bool must_name : {true, false}) {
      if (!must_name && data != rows_.begin() && data != rows_.end() &&
          try_header(data[-1], names_down_the_page({rows_.begin(), data}, width_), false)) {
        return;
      }
      for (auto row = std::reverse_iterator(data); row != rows_.rend(); ++row) {
        const bool is_rule = row->cells[0].starts_with("--") || row->cells[0].starts_with("==");
        if (must_name && row->is_comment && try_header(*row, row->uncommented, true)) {
          return;
        }
        if (!must_name && (row->is_comment || is_rule)) {
          continue;
        }
        const bool is_title = row->filled == 1 && width_ > 1;
        if ((must_name || (row->value_bytes == 0 && clashes(*row) > 0 && !is_title)) &&
            try_header(*row, row->cells, must_name)) {
          return;
        }
      }
    }
    if (data != rows_.end() && (options_.has_header == true || numbers_the_columns(*data))) {
      header_is_numbers_ = try_header(*data, data->cells, false) && !data->cells[0].empty();
    }
  }

  /// Some programs write each name in several forms, a row for each. Any of them may be asked for.
  void take_names_from_other_headers() {
    std::vector<std::string> requests = options_.columns;
    requests.push_back(options_.group_column.value_or(""));
    std::ranges::copy(options_.group_pieces(), std::back_inserter(requests));
    requests.insert(requests.end(), options_.mark_columns.begin(), options_.mark_columns.end());
    for (const ClassifiedRow& row : rows_) {
      if (row.line > layout_.header.line && is_data(row)) {
        return;
      }
      for (const std::string& request : requests) {
        const auto same = std::ranges::find(row.cells, request);
        if (row.cells.size() == width_ && !layout_.header.cells.empty() && !request.empty() &&
            same != row.cells.end() &&
            std::ranges::count(layout_.columns, request, &Column::name) == 0 &&
            !parse_number(request)) {
          layout_.columns[same - row.cells.begin()].name = request;
        }
      }
    }
  }

  void describe_columns() {
    const auto& sample = layout_.sample;
    std::vector<bool> rises(layout_.columns.size());
    bool has_decimals = false;
    for (std::size_t k = 0; k < std::min(width_, layout_.columns.size()); ++k) {
      std::vector<double> values;
      values.reserve(sample.size());
      for (const SampleRow& row : sample) {
        values.push_back(parse_number(row.cells[k]).value_or(0.5));
      }
      const bool whole = std::ranges::all_of(values, [](double x) { return x == std::floor(x); });
      has_decimals = has_decimals || !whole;
      Column& column = layout_.columns[k];
      column.is_whole = whole;
      column.is_constant = std::ranges::all_of(
          sample, [&](auto& row) { return row.cells[k] == sample[0].cells[k]; });
      const std::string_view first = sample.empty() ? "" : std::string_view(sample[0].cells[k]);
      column.holds_image_files =
          column.kind == ColumnKind::text && first.find('.') != std::string_view::npos &&
          is_listed(lower_case(first.substr(first.rfind('.') + 1)), conventions::image_extensions);
      rises[k] = whole && std::ranges::adjacent_find(values, std::greater_equal()) == values.end();
      layout_.columns[k].counts_rows =
          rises[k] && values.size() >= 3 && (values[0] == 0 || values[0] == 1) &&
          values.back() - values[0] + 1 == static_cast<double>(values.size());
    }
    for (std::size_t k = 0; k < rises.size(); ++k) {
      // A few whole-number points may well be in order by chance.
      layout_.columns[k].counts_rows &= has_decimals || sample.size() >= 6;
      layout_.columns[k].is_whole &= has_decimals && sample.size() >= 6;
      layout_.columns[k].may_be_ids = rises[k] && has_decimals && sample.size() >= 6;
    }
  }

  std::vector<ClassifiedRow> rows_;
  const ReadOptions& options_;
  Layout layout_;
  std::size_t width_ = 0;
  std::size_t value_bytes_ = 0;
  bool recognised_ = false;
  bool header_is_numbers_ = false;
};

/// Spaces stand for tabs too, and have their own rules for quotes.
bool has_bearing_on(std::string_view text, char delimiter) {
  const auto has = [&](char c) { return text.find(c) != std::string_view::npos; };
  return has(delimiter) || (delimiter == ' ' && (has('\t') || has('"')));
}

/// Of a table that starts within those bytes. Unless they are its last chance, it gives up where it
/// sees neither named coordinates nor mostly numbers, since those may be notes above the table.
std::optional<Layout> layout_within(std::size_t bytes, Source& source, const ReadOptions& options) {
  const std::string_view head = first_lines(source, options.skipped_lines, bytes);
  std::string delimiters = options.delimiter ? std::string(1, *options.delimiter) : ",\t;| ";
  std::size_t skipped = options.skipped_lines;
  if (head.starts_with("sep=") && head.find_first_of("\r\n") == 5) {  // Excel's own declaration.
    delimiters = options.delimiter.value_or(head[4]);
    skipped = std::max<std::size_t>(skipped, 1);
  }
  std::optional<TrialLayout> best;
  std::exception_ptr failure;
  bool has_tried_absent = false;
  for (const char delimiter : delimiters) {
    // Those that the text lacks all read it alike, and slowly, as no row then fills the sample.
    if (!has_bearing_on(head, delimiter) && std::exchange(has_tried_absent, true)) {
      continue;
    }
    try {
      TrialLayout candidate(split_rows(source.name(), head, delimiter, skipped), delimiter,
                            options);
      if (!best || candidate.merit() > best->merit()) {
        best.emplace(std::move(candidate));
      }
    } catch (const InputError&) {
      failure = std::current_exception();
    }
  }
  const bool has_more = source.peek(head.size() + 1).size() > head.size();
  if (has_more && head.size() < max_preamble_bytes && bytes < max_preamble_bytes &&
      !(best && best->is_convincing())) {
    return std::nullopt;
  }
  Layout layout = best ? best->finish(source.name()) : Layout{};
  if (layout.columns.empty() && failure) {
    std::rethrow_exception(failure);
  }
  if (layout.columns.empty() && has_more) {
    throw InputError(
        fmt::format("{}: there are no points in the first {} bytes. Remove what stands above the "
                    "table, or pass over it with --skip-lines.",
                    source.name(), with_commas(head.size())));
  }
  layout.header.line = std::max(layout.header.line, skipped);
  return layout;
}

}  // namespace

Layout find_layout(Source& source, const ReadOptions& options) {
  constexpr std::size_t usual_head = std::size_t{1} << 18;
  auto layout = layout_within(usual_head, source, options);
  return layout ? std::move(*layout)
                : layout_within(max_preamble_bytes + usual_head, source, options).value();
}

}  // namespace cornerstat::cli
