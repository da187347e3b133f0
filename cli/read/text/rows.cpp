#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "read/text/bulk_rows.hpp"
#include "read/text/noted_lines.hpp"
#include "read/text/row_cells.hpp"
#include "read/text/row_kinds.hpp"
#include "read/text/summary_rows.hpp"

// Every row below the header ends up as a point, in an error, or in a warning. Only blank rows and
// comments pass in silence.
namespace cornerstat::cli {
namespace {

/// So many rows in doubt, one after another, are no footer.
constexpr std::size_t longest_footer = 10'000;

constexpr std::size_t rows_between_bulks = 20'000;

/// Enough to show the usual length of a row.
constexpr std::size_t rows_for_estimate = 500;

class RowReader {
 public:
  RowReader(Source& source, const Layout& layout, ColumnChoice choice, const ReadOptions& options)
      : layout_(layout),
        options_(options),
        chosen_(choice.coordinates),
        groups_(choice.groups),
        mark_columns_(choice.marks),
        places_{source.name()},
        source_(source),
        records_(source, layout.delimiter),
        kinds_(layout, chosen_),
        cells_(layout, choice, options, source.name()),
        builder_(places_, with_axes(std::move(choice)), options),
        points_(builder_.dim()) {
    builder_.marks().decimal_mark = cells_.format().decimal_mark;
    builder_.marks().allows_commas = cells_.format().is_settled;
  }

  PointTable read() {
    if (!cells_.format().warning.empty()) {
      builder_.warn(cells_.format().warning);
    }
    while (records_.next()) {
      if (records_.line() > layout_.header.line) {
        take_row();
      }
      if (records_.line() >= next_bulk_line_ && rows_ > 0 && doubtful_.empty() &&
          !builder_.marks().are_labels() && groups_.size() <= 1 && !cells_.are_geometries()) {
        take_plain_rows();
      }
    }
    if (is_a_name_alone()) {
      keep_doubtful_rows();
    }
    skip_doubtful_rows();
    check_announced_count();
    warn_of_lines();
    PointTable table = builder_.finish();
    table.crs = cells_.crs();
    table.are_geometries = cells_.are_geometries();
    return table;
  }

 private:
  /// A row that is a footer if nothing but such rows follow, and otherwise an error or a point.
  struct PossibleFooter {
    std::size_t line = 0;
    Summary summary{};
    std::string error{};
    std::string text{};
    std::vector<double> points{};
    std::string group{};
    std::vector<std::string> marks{};
  };

  [[nodiscard]] ColumnChoice with_axes(ColumnChoice choice) const {
    choice.names = cells_.axes();
    return choice;
  }

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < records_.fields().size() ? records_.fields()[column] : "";
  }

  [[nodiscard]] std::string group() const {
    return group_in(groups_, [this](std::size_t column) { return cell(column); });
  }

  MarkCells mark_cells() {
    mark_cells_.resize(mark_columns_.size());
    std::ranges::transform(mark_columns_, mark_cells_.begin(),
                           [this](const NamedColumn& column) { return cell(column.index); });
    return mark_cells_;
  }

  void take_row() {
    if (records_.has_stray_quote()) {
      noted_.stray_quotes.add(records_.line(), records_.text());
    }
    points_.resize(builder_.dim());
    if (kinds_.may_be_point(records_.fields()) && cells_.parse_plain(records_.fields(), points_)) {
      add_row();
    } else if (filled_width(records_.fields()) == 0) {
      after_blank_ = rows_ > 0;
    } else {
      take_other_row();
    }
  }

  /// Takes ordinary rows in bulk for as long as they last. After any other, the reader goes on a
  /// row at a time for a while, so that an untidy file does not start threads over and over.
  void take_plain_rows() {
    const std::size_t dim = builder_.dim();
    std::vector<std::size_t> values(mark_columns_.size());
    std::ranges::transform(mark_columns_, values.begin(), &NamedColumn::index);
    const RowFormat format{layout_.delimiter,
                           cells_.format().decimal_mark,
                           chosen_,
                           values,
                           groups_.empty() ? std::nullopt : std::optional(groups_[0]),
                           [this](const Fields& fields) { return kinds_.may_be_point(fields); }};
    Fields fields;
    read_plain_rows(source_, format, options_.threads, [&](const PlainRows& rows) {
      if (rows.count >= rows_for_estimate && !std::exchange(has_estimated_rows_, true)) {
        // Growing would copy the points, so an eighth is to spare for shorter rows.
        builder_.reserve(source_.known_size() / (rows.bytes / rows.count) / 8 * 9);
      }
      builder_.add_all(rows.coordinates, records_.line() + 1, rows.groups);
      builder_.add_values(rows.values, records_.line() + 1);
      for (std::size_t k = 0; builder_.watches_images() && k < rows.sample.size(); ++k) {
        split_plain_line(rows.sample[k], layout_.delimiter, fields);
        builder_.note_images(std::span(rows.coordinates).subspan(k * rows_per_sample * dim),
                             [&](std::size_t column) { return fields[column]; });
      }
      after_blank_ = after_blank_ && rows.count == 0;
      rows_ += rows.count;
      records_.count_lines(rows.count);
    });
    next_bulk_line_ = records_.line() + rows_between_bulks;
  }

  void add(std::span<const double> points, std::size_t line, std::string_view group,
           MarkCells marks) {
    for (; !points.empty(); points = points.subspan(builder_.dim())) {
      builder_.add(points.first(builder_.dim()), line, group, marks);
    }
    records_.count_as_data();
    ++rows_;
  }

  void add_row() {
    // Several different summaries together are no points, even where tables were joined.
    const auto is_summary = [](const PossibleFooter& row) { return !row.summary.word.empty(); };
    const auto is_name = [](const PossibleFooter& row) { return is_also_a_name(row.summary.word); };
    if (doubtful_.size() > 1 && std::ranges::all_of(doubtful_, is_summary) &&
        !std::ranges::all_of(doubtful_, is_name) &&
        kinds_.summary_in(records_.fields()).word.empty()) {
      skip_doubtful_rows();
    } else if (!doubtful_.empty()) {
      keep_doubtful_rows();
    }
    add(points_, records_.line(), group(), mark_cells());
    builder_.note_images(points_, [this](std::size_t column) { return cell(column); });
    after_blank_ = false;
  }

  [[nodiscard]] bool is_a_name_alone() const {
    return doubtful_.size() == 1 && doubtful_[0].error.empty() &&
           !doubtful_[0].summary.is_in_first_label && is_also_a_name(doubtful_[0].summary.word);
  }

  /// The table goes on, so the rows in doubt were a part of it.
  void keep_doubtful_rows() {
    for (const PossibleFooter& row : doubtful_) {
      if (!row.error.empty()) {
        throw InputError(row.error);
      }
      add(row.points, row.line, row.group,
          std::vector<std::string_view>(row.marks.begin(), row.marks.end()));
      kinds_.allow_in_data(row.summary.word);
      if (!is_a_name_alone()) {
        noted_.kept_summaries.add(row.line, row.text);
      }
    }
    doubtful_.clear();
  }

  void skip_doubtful_rows() {
    for (const PossibleFooter& row : doubtful_) {
      noted_.skipped.add(row.line, row.text);
    }
    doubtful_.clear();
  }

  /// Point clouds have their count alone on a line. It is checked at the end.
  bool take_announced_count() {
    const Fields& fields = records_.fields();
    if (rows_ > 0 || announced_.count > 0 || filled_width(fields) != 1 ||
        kinds_.has_full_width(fields) || !std::ranges::all_of(fields[0], is_digit)) {
      return false;
    }
    announced_.add(records_.line(), fields[0]);
    return true;
  }

  void check_announced_count() const {
    if (announced_.count > 0 && parse_number(announced_.first_text) != static_cast<double>(rows_)) {
      throw InputError(fmt::format(
          "{}: this row has the one number {}, which is not the count of the {} below it. {}",
          places_.at(announced_.first_line), announced_.first_text, counted(rows_, "row"),
          remedy_for_first_row()));
    }
  }

  /// Skipping lines would lose a header too.
  [[nodiscard]] std::string_view remedy_for_first_row() const {
    return layout_.header.cells.empty() ? "Correct it, or pass over it with --skip-lines."
                                        : "Correct or remove it.";
  }

  void take_other_row() {
    const Fields& fields = records_.fields();
    const bool has_sign =
        comment_sign_length(trimmed(records_.text())) > 0 && !is_missing(fields[0]);
    const auto fault = cells_.parse(fields, points_);
    const auto known = static_cast<std::size_t>(
        std::ranges::count_if(points_, [](double x) { return !std::isnan(x); }));
    const bool is_point = kinds_.has_full_width(fields) && !fault;
    // It may be a point with a label such as #12, or one that was struck out.
    if (has_sign && is_point && known > 0 && std::ranges::min(chosen_) > 0) {
      noted_.commented.add(records_.line(), records_.text());
    }
    if (has_sign && !layout_.comments_are_data) {
      return;
    }
    const auto has_number = [this](std::size_t k) {
      return std::ranges::any_of(cell(k), is_digit);
    };
    const bool lacks_digits = std::ranges::none_of(chosen_, has_number);
    const bool is_units = rows_ == 0 && layout_.header.line > 0 && lacks_digits &&
                          (fault || kinds_.is_row_of_dashes(fields));
    if (is_units || std::ranges::equal(fields, layout_.header.cells) ||
        (known < points_.size() && kinds_.is_prose(fields, records_.text()))) {
      noted_.skipped.add(records_.line(), records_.text());
      return;
    }
    if (take_announced_count()) {
      return;
    }

    PossibleFooter row{.line = records_.line(), .summary = kinds_.summary_in(fields)};
    if (!kinds_.has_full_width(fields)) {
      row.error = fmt::format("{}: this row has {} where the table has {}. {}", records_.place(),
                              counted(fields.size(), "field"), layout_.columns.size(),
                              rows_ > 0 ? "Correct or remove it." : remedy_for_first_row());
    } else if (fault) {
      row.error = records_.place() + ": " + *fault;
    }
    const bool is_text = fault && (lacks_digits || after_blank_ || !doubtful_.empty()) &&
                         (known == 0 || after_blank_);
    if (doubtful_.size() < longest_footer &&
        (is_summary(row, is_point) || (is_text && rows_ > 0))) {
      row.text = excerpt(records_.text());
      row.points = points_;
      row.group = group();
      std::ranges::for_each(mark_cells(),
                            [&](std::string_view text) { row.marks.emplace_back(text); });
      doubtful_.push_back(std::move(row));
    } else if (row.error.empty()) {
      add_row();
    } else {
      keep_doubtful_rows();
      throw InputError(row.error);
    }
  }

  /// A table has each summary once in a row, and does not start with one that could be a name.
  bool is_summary(PossibleFooter& row, bool is_point) {
    std::string_view& word = row.summary.word;
    if (!is_point) {
      word = word.empty() ? summary_word(records_.fields()[0], false) : word;
      return !word.empty() && rows_ > 0;
    }
    if (rows_ == 0 && doubtful_.empty() && is_also_a_name(word)) {
      kinds_.allow_in_data(word);
      return false;
    }
    return !word.empty() && std::ranges::none_of(doubtful_, [&](const auto& other) {
      return other.summary.word == word;
    });
  }

  void warn_of_lines() {
    // The signs are in no doubt if the user has said what they are, or if every row has one.
    if (options_.has_comments || (layout_.comments_are_data && noted_.commented.count == rows_)) {
      noted_.commented = {};
    }
    for (std::string& warning : noted_.warnings(places_, layout_.comments_are_data)) {
      builder_.warn(std::move(warning));
    }
  }

  const Layout& layout_;
  const ReadOptions& options_;
  std::vector<std::size_t> chosen_;
  std::vector<std::size_t> groups_;
  std::vector<NamedColumn> mark_columns_;
  std::vector<std::string_view> mark_cells_;
  Places places_;
  Source& source_;
  RecordReader records_;
  RowKinds kinds_;
  CoordinateCells cells_;
  TableBuilder builder_;
  std::vector<double> points_;  ///< Those of the current row.

  std::size_t rows_ = 0;  ///< Of data, so far.
  std::size_t next_bulk_line_ = rows_between_bulks;
  bool has_estimated_rows_ = false;
  bool after_blank_ = false;
  std::vector<PossibleFooter> doubtful_;
  NotedLines noted_;
  Tally announced_;
};

}  // namespace

PointTable read_rows(Source& source, const Layout& layout, const ColumnChoice& choice,
                     const ReadOptions& options) {
  return RowReader(source, layout, choice, options).read();
}

}  // namespace cornerstat::cli
