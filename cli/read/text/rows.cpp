#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "cornerstat/error.hpp"
#include "read/formats.hpp"
#include "read/number.hpp"
#include "read/text/bulk_rows.hpp"
#include "read/text/encoding.hpp"
#include "read/text/layout.hpp"
#include "words.hpp"

// Every row below the header ends up as a point, in an error, or in a warning. Only blank rows and
// comments pass in silence.
namespace cornerstat::cli {
namespace {

constexpr std::string_view summary_words =
    " total totals subtotal sum mean average avg median sd stdev std min max minimum maximum count "
    "summe gesamt mittelwert ";

/// So many rows in doubt, one after another, are no footer.
constexpr std::size_t longest_footer = 10'000;

constexpr std::size_t rows_between_bulks = 20'000;

std::string first_word(std::string_view cell) {
  cell.remove_prefix(lower_case(cell.substr(0, 6)) == "grand " ? 6 : 0);
  return lower_case(cell.substr(0, std::ranges::find_if_not(cell, is_letter) - cell.begin()));
}

class RowReader {
 public:
  RowReader(Source& source, const Layout& layout, const ColumnChoice& choice,
            const ReadOptions& options)
      : layout_(layout),
        chosen_(choice.coordinates),
        group_(choice.group),
        is_wkt_(chosen_.size() == 1 && layout.columns[chosen_[0]].kind == ColumnKind::wkt),
        format_(find_number_format(layout, chosen_, options, source.name())),
        places_{source.name()},
        source_(source),
        threads_(std::clamp(
            options.threads == 0 ? std::thread::hardware_concurrency() : options.threads, 1U, 8U)),
        records_(source, layout.delimiter),
        builder_(places_, is_wkt_ ? with_geometry_axes(choice) : choice, options),
        point_(builder_.dim()) {
    // Summary rows have their word in the first column that is not a coordinate.
    while (std::ranges::count(chosen_, label_) > 0) {
      ++label_;
    }
  }

  PointTable read() {
    if (!format_.warning.empty()) {
      builder_.warn(format_.warning);
    }
    while (records_.next()) {
      if (records_.line() > layout_.header.line && !take_ordinary_row()) {
        take_other_row();
      }
      if (records_.line() >= next_bulk_line_ && has_points_ && doubtful_.empty()) {
        take_plain_rows();
      }
    }
    for (const PossibleFooter& row : doubtful_) {
      skip(row.line, row.text);
    }
    if (skipped_ > 0) {
      builder_.warn(fmt::format("{}: skipped {} that {}, the first being '{}'.",
                                places_.at(first_skipped_.line), counted(skipped_, "line"),
                                skipped_ == 1 ? "is not a point" : "are not points",
                                first_skipped_.text));
    }
    PointTable table = builder_.finish();
    if (!srid_.empty() && srid_ != "0") {
      table.crs = {.kind = Crs::Kind::named, .definition = "EPSG:" + srid_};
    }
    return table;
  }

 private:
  /// A row that is a footer if nothing but such rows follow, and otherwise an error or a point.
  struct PossibleFooter {
    std::size_t line = 0;
    std::string text{};
    std::string error{};
    std::vector<double> point{};
    std::string group{};
  };

  [[nodiscard]] ColumnChoice with_geometry_axes(ColumnChoice choice) {
    std::size_t dim = 2;
    for (const SampleRow& row : layout_.sample) {
      std::string_view cell = row.cells[chosen_[0]];
      dim = std::max(dim, parse_wkt_point(cell).value_or(std::vector<double>{}).size());
      srid_ = srid_.empty() ? take_srid(cell) : srid_;
    }
    const std::string name = choice.names[0];
    choice.names = {name + " x", name + " y", name + " z"};
    choice.names.resize(dim);
    return choice;
  }

  [[nodiscard]] bool has_full_width(const Fields& fields) const {
    const std::size_t width = layout_.columns.size();
    // Some programs end only some rows in a delimiter.
    const bool lacks_spare = fields.size() + 1 == width &&
                             layout_.columns.back().kind == ColumnKind::empty &&
                             layout_.columns.back().name.empty();
    return fields.size() == width || (lacks_spare && std::ranges::max(chosen_) < fields.size()) ||
           (fields.size() > width && filled_width(fields) <= width);
  }

  [[nodiscard]] std::string_view cell(std::optional<std::size_t> column) const {
    return column && *column < records_.fields().size() ? records_.fields()[*column]
                                                        : std::string_view();
  }

  [[nodiscard]] bool has_summary_label() const { return is_summary_label(cell(label_)); }

  [[nodiscard]] bool is_summary_label(std::string_view label) const {
    if (label.size() < 2 || !is_letter(label[0]) || !is_letter(label[1])) {
      return false;
    }
    const std::string word = first_word(label);
    return is_listed(word, summary_words) && std::ranges::none_of(label, is_digit) &&
           std::ranges::count(labels_in_data_, word) == 0;
  }

  /// Whether the row is plainly a point, which it then writes.
  bool parse_ordinary_row(const Fields& fields, std::span<double> point) const {
    if (fields.size() != layout_.columns.size() || is_wkt_ || comment_mark_length(fields[0]) > 0 ||
        (label_ < fields.size() && is_summary_label(fields[label_]))) {
      return false;
    }
    for (std::size_t k = 0; k < point.size(); ++k) {
      const auto value = parse_number(fields[chosen_[k]], format_.decimal_mark);
      if (!value) {
        return false;
      }
      point[k] = *value;
    }
    return true;
  }

  bool take_ordinary_row() {
    const bool is_ordinary = parse_ordinary_row(records_.fields(), point_);
    if (is_ordinary) {
      add_point();
    }
    return is_ordinary;
  }

  /// Takes ordinary rows in bulk for as long as they last. After any other, the reader goes on a
  /// row at a time for a while, so that an untidy file does not start threads over and over.
  void take_plain_rows() {
    const auto parse = [this](const Fields& fields, std::span<double> point,
                              std::string_view& group) {
      group = group_ && *group_ < fields.size() ? fields[*group_] : "";
      return parse_ordinary_row(fields, point);
    };
    const std::size_t dim = point_.size();
    for (bool more = true; more;) {
      const std::size_t wanted = threads_ * bytes_per_thread;
      const auto stretches =
          parse_plain_rows(source_.peek(wanted).substr(0, wanted), layout_.delimiter, dim, parse);
      for (const PlainRows& rows : stretches) {
        builder_.add_all(rows.coordinates, records_.line() + 1, rows.groups);
        after_blank_ = after_blank_ && rows.groups.empty();
        records_.skip(rows.bytes, rows.groups.size());
      }
      more = !stretches.empty() && stretches.back().is_whole_stretch;
    }
    next_bulk_line_ = records_.line() + rows_between_bulks;
  }

  void add_point() {
    if (!doubtful_.empty()) {
      settle_doubts();
    }
    builder_.add(point_, records_.line(), cell(group_));
    after_blank_ = false;
    has_points_ = true;
  }

  /// The table goes on, so the rows in doubt were a part of it.
  void settle_doubts() {
    for (const PossibleFooter& row : doubtful_) {
      if (!row.error.empty()) {
        throw InputError(row.error);
      }
      builder_.add(row.point, row.line, row.group);
    }
    if (!doubtful_.empty() && labels_in_data_.empty()) {
      builder_.warn(
          fmt::format("{}: '{}' has the label of a summary, but the table goes on, so it was kept "
                      "as a point. Remove it if it is a subtotal.",
                      places_.at(doubtful_[0].line), doubtful_[0].text));
    }
    doubtful_.clear();
    labels_in_data_.insert(labels_in_data_.end(), labels_in_doubt_.begin(), labels_in_doubt_.end());
    labels_in_doubt_.clear();
  }

  void skip(std::size_t line, std::string_view text) {
    if (skipped_++ == 0 || line < first_skipped_.line) {
      first_skipped_ = {.line = line, .text = excerpt(text)};
    }
  }

  static std::string excerpt(std::string_view text) {
    return shortened(as_utf8(trimmed(text).substr(0, 200)));
  }

  /// Fills `point_`, with NaN for what is missing, and returns the first cell that is neither.
  std::optional<std::size_t> parse_coordinates() {
    std::ranges::fill(point_, std::nan(""));
    for (std::size_t k = 0; k < chosen_.size(); ++k) {
      const std::string_view text = cell(chosen_[k]);
      if (is_missing(text)) {
        continue;
      }
      if (is_wkt_) {
        const auto values = parse_wkt_point(text);
        if (!values || (!values->empty() && values->size() != point_.size())) {
          return chosen_[k];
        }
        std::ranges::copy(*values, point_.begin());
        continue;
      }
      const auto value = parse_formatted_number(text, format_.decimal_mark);
      if (!value || (!format_.is_settled && text.find(',') != std::string_view::npos)) {
        return chosen_[k];
      }
      point_[k] = *value;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string describe_bad_cell(std::size_t column) const {
    const std::string start =
        fmt::format("{}: {} = '{}'", records_.place(), display_name(layout_.columns, column),
                    excerpt(cell(column)));
    if (is_wkt_) {
      return fmt::format("{} is not a POINT with {} coordinates. Correct or remove the row.", start,
                         point_.size());
    }
    if (is_number(cell(column))) {
      return start +
             " does not have the decimal mark of the other rows. Correct it, or give --decimal.";
    }
    return start + " is not a number. Correct or remove the row.";
  }

  /// Words, where a row of the table would have numbers or a short label.
  [[nodiscard]] bool is_prose() const {
    const Fields& fields = records_.fields();
    const std::string_view text = records_.text();
    const bool has_word = std::ranges::adjacent_find(text, [](char a, char b) {
                            return is_letter(a) && is_letter(b);
                          }) != text.end();
    if (std::ranges::none_of(text, is_digit) && !has_word) {
      return std::ranges::none_of(fields,
                                  [](auto f) { return !f.empty() && is_missing(f); });  // A rule.
    }
    const auto filled = std::ranges::count_if(fields, [](auto f) { return !f.empty(); });
    if (!has_word || is_missing(fields[0]) || is_number(fields[0]) || is_wkt(fields[0]) ||
        (filled > 1 && has_full_width(fields))) {
      return false;
    }
    if (layout_.columns[0].kind != ColumnKind::text) {
      return layout_.columns.size() > 1 || fields[0].find(' ') != std::string_view::npos;
    }
    const auto spaces = [](std::string_view label) { return std::ranges::count(label, ' '); };
    return std::ranges::all_of(layout_.sample, [&](const SampleRow& row) {
      return spaces(row.cells[0]) < spaces(fields[0]);
    });
  }

  [[nodiscard]] bool repeats_the_header() const {
    return std::ranges::equal(records_.fields(), layout_.header.cells);
  }

  void take_other_row() {
    const Fields& fields = records_.fields();
    if (filled_width(fields) == 0) {
      after_blank_ = has_points_;
      return;
    }
    const auto bad_cell = parse_coordinates();
    const auto known = std::ranges::count_if(point_, [](double x) { return !std::isnan(x); });
    const bool is_point = has_full_width(fields) && !bad_cell;
    if (comment_mark_length(trimmed(records_.text())) > 0 && !is_missing(fields[0]) &&
        !layout_.marks_are_data) {
      // It may be a point with a label such as #12.
      if (is_point && std::ranges::min(chosen_) > 0 && known > 0) {
        skip(records_.line(), records_.text());
      }
      return;
    }
    const auto has_number = [this](std::size_t column) {
      return std::ranges::any_of(cell(column), is_digit);
    };
    const bool lacks_digits = std::ranges::none_of(chosen_, has_number);
    const bool is_units = bad_cell && lacks_digits && !has_points_ && layout_.header.line > 0;
    if (is_units || repeats_the_header() ||
        (known < static_cast<std::ptrdiff_t>(point_.size()) && is_prose())) {
      skip(records_.line(), records_.text());
      return;
    }

    PossibleFooter row{.line = records_.line()};
    if (!has_full_width(fields)) {
      row.error = fmt::format(
          "{}: this row has {} where the table has {}. {}", records_.place(),
          counted(fields.size(), "field"), layout_.columns.size(),
          has_points_ ? "Correct or remove it." : "Correct it, or pass over it with --skip-lines.");
    } else if (bad_cell) {
      row.error = describe_bad_cell(*bad_cell);
    }
    // A footer has each summary once, and comes after points.
    const bool is_repeat = std::ranges::count(labels_in_doubt_, first_word(cell(label_))) > 0;
    if (is_point && has_summary_label() && !has_points_) {
      labels_in_data_.push_back(first_word(cell(label_)));
    }
    const bool is_summary =
        is_point ? has_summary_label() && !is_repeat
                 : has_summary_label() || is_listed(first_word(fields[0]), summary_words);
    const bool is_text = bad_cell && (lacks_digits || after_blank_ || !doubtful_.empty());
    if (has_points_ && doubtful_.size() < longest_footer &&
        (is_summary || (is_text && (known == 0 || after_blank_)))) {
      if (has_summary_label()) {
        labels_in_doubt_.push_back(first_word(cell(label_)));
      }
      row.text = excerpt(records_.text());
      row.point = point_;
      row.group = cell(group_);
      doubtful_.push_back(std::move(row));
    } else if (row.error.empty()) {
      add_point();
    } else {
      settle_doubts();
      throw InputError(row.error);
    }
  }

  const Layout& layout_;
  std::vector<std::size_t> chosen_;
  std::optional<std::size_t> group_;
  bool is_wkt_;
  NumberFormat format_;
  Places places_;
  Source& source_;
  unsigned threads_;
  RecordReader records_;
  std::string srid_;
  TableBuilder builder_;
  std::vector<double> point_;
  std::size_t label_ = 0;

  std::size_t next_bulk_line_ = rows_between_bulks;
  bool has_points_ = false;
  bool after_blank_ = false;
  std::vector<PossibleFooter> doubtful_;
  std::vector<std::string> labels_in_doubt_;
  std::vector<std::string> labels_in_data_;
  std::size_t skipped_ = 0;
  PossibleFooter first_skipped_;
};

}  // namespace

PointTable read_rows(Source& source, const Layout& layout, const ReadOptions& options) {
  if (layout.columns.empty()) {
    reject_empty(source.name());
  }
  ColumnChoice choice = choose_columns(layout.columns, options, source.name());
  choice.warnings.insert(choice.warnings.begin(), layout.warnings.begin(), layout.warnings.end());
  PointTable table = RowReader(source, layout, choice, options).read();
  if (choice.group) {
    table.groups.column = display_name(layout.columns, *choice.group);
  }
  return table;
}

PointTable read_text_table(Source& source, const ReadOptions& options) {
  return read_rows(source, find_layout(source, options), options);
}

}  // namespace cornerstat::cli
