#include "read/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "cornerstat/error.hpp"
#include "read/limits.hpp"
#include "read/number.hpp"
#include "read/text/encoding.hpp"
#include "src/support/buffer.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

template <class T>
void reserve_huge_pages(std::vector<T>& values, std::size_t count) {
  values.reserve(count);
  detail::prefer_huge_pages_in(values.data(), values.capacity() * sizeof(T));
}

}  // namespace

std::size_t LineIndex::of(std::size_t point) const {
  const Run& run = *std::prev(std::ranges::upper_bound(runs_, point, {}, &Run::point));
  return run.line + (point - run.point);
}

std::string Places::at(std::size_t number) const {
  return unit.empty() ? fmt::format("{}:{}", file, number)
                      : fmt::format("{}, {} {}", file, unit, number);
}

void reject_empty(const std::string& file) {
  throw InputError(file + ": there are no points. Give a table with one row of numbers per point.");
}

TableBuilder::TableBuilder(Places places, ColumnChoice choice, const ReadOptions& options)
    : table_{.places = std::move(places),
             .columns = std::move(choice.names),
             .columns_are_automatic = choice.automatic,
             .boxes = choice.boxes,
             .marks = {choice.marks, options.marks_are_labels},
             .warnings = std::move(choice.warnings)},
      group_columns_(choice.groups),
      groups_are_images_(choice.groups_are_images),
      group_flag_(options.group_flag),
      are_labels_(options.marks_are_labels),
      needs_every_mark_(!options.wants_all_values() || choice.marks.size() == 1),
      grouped_(options.group_column.has_value()),
      drop_missing_(options.drop_missing),
      is_window_(options.is_window) {
  for (NamedColumn& column : choice.images) {
    images_.emplace_back(std::move(column), OverlaidImages());
  }
}

std::size_t TableBuilder::label_of(std::string_view group, std::size_t line) {
  const std::size_t code = spellings_.code_of(group);
  if (code == table_.groups.names.size()) {
    if (code >= max_groups || group.size() > max_label_bytes) {
      throw InputError(
          fmt::format("{}: the groups are past the limit of {} names of {} bytes. Check {}.",
                      table_.places.at(line), max_groups, max_label_bytes, group_flag_));
    }
    table_.groups.names.push_back(as_utf8(group));
  }
  return code;
}

/// Counts the point if it lacks a mark.
bool TableBuilder::drops_for_marks(MarkCells marks, std::size_t line) {
  const bool needs_look = !is_window_ && (needs_every_mark_ || (drop_missing_ && unmarked_ == 0));
  const auto gap = needs_look ? table_.marks.first_gap(marks) : std::nullopt;
  if (gap && unmarked_++ == 0) {
    first_unmarked_ =
        fmt::format("{}: {} is missing{}", table_.places.at(line), table_.marks.names[*gap],
                    marks[*gap].empty() ? "" : fmt::format(" ('{}')", marks[*gap]));
  }
  return gap && drop_missing_ && needs_every_mark_;
}

void TableBuilder::add(std::span<const double> point, std::size_t line, std::string_view group,
                       MarkCells marks) {
  for (std::size_t k = 0; k < point.size(); ++k) {
    if (std::isnan(point[k])) {
      if (table_.dropped_missing++ == 0) {
        first_missing_ =
            fmt::format("{}: {} is missing", table_.places.at(line), table_.columns[k]);
      }
      return;
    }
  }
  if (drops_for_marks(marks, line)) {
    return;
  }
  add_all(point, line, {&group, 1});
  MarkColumns& columns = table_.marks;
  if (const auto k = columns.add(marks); k && !std::exchange(has_faulty_mark_, true)) {
    warn(fmt::format(
        "{}: {} = '{}' is not a number, so it counts as missing. Correct it, or give --decimal.",
        table_.places.at(line), columns.names[*k], shortened(as_utf8(marks[*k]))));
  }
  check_mark_limits(line);
}

void TableBuilder::add_values(std::span<const double> rows, std::size_t first_line) {
  table_.marks.add_all(rows);
  check_mark_limits(first_line);
}

void TableBuilder::check_mark_limits(std::size_t line) const {
  const MarkColumns& columns = table_.marks;
  if (columns.labels.size() > max_labels || columns.stored > most_coordinates()) {
    throw InputError(fmt::format(
        "{}: {}.", table_.places.at(line),
        columns.labels.empty()
            ? "the values do not fit in memory. Give --values fewer columns"
            : fmt::format(
                  "the labels are past the limit of {}. If they are numbers, give them to --values",
                  with_commas(max_labels))));
  }
}

void TableBuilder::reserve(std::size_t points) {
  // Room past the limit could run out of memory before the refusal that explains it.
  points = std::min(points, most_coordinates() / dim());
  reserve_huge_pages(table_.coordinates, points * dim());
  reserve_huge_pages(table_.groups.labels, grouped_ ? points : 0);
}

void TableBuilder::add_all(std::span<const double> points, std::size_t first_line,
                           std::span<const std::string_view> groups) {
  if (points.empty()) {
    return;
  }
  table_.lines.add(count_, first_line);
  count_ += points.size() / dim();
  if (const std::size_t needed = count_ * dim(); needed > table_.coordinates.capacity()) {
    require_memory_for(static_cast<double>(count_), dim(), table_.places.at(first_line));
    reserve(2 * count_ + 2048);
  }
  table_.coordinates.insert(table_.coordinates.end(), points.begin(), points.end());
  for (std::size_t i = 0; grouped_ && i < groups.size(); ++i) {
    table_.groups.labels.push_back(label_of(groups[i], first_line + i));
  }
}

void TableBuilder::report_unmarked() {
  const std::string points = counted(unmarked_, "point");
  if (drop_missing_ && needs_every_mark_) {
    if (count_ == 0) {
      throw InputError(first_unmarked_ + ", and no point has every mark. Choose other columns.");
    }
    table_.dropped_missing += unmarked_;
    warn(fmt::format("{}; dropped {} with a missing mark.", first_unmarked_, points));
  } else if (are_labels_) {
    warn(fmt::format(
        "{}, and that was tested as a label. --drop-missing leaves out the {} with no label.",
        first_unmarked_, points));
  } else {
    warn(fmt::format("{}. To test that column on the other points, {}.", first_unmarked_,
                     needs_every_mark_ ? "pass --drop-missing"
                                       : "give its name to --values, as all drops no points"));
  }
}

PointTable TableBuilder::finish() {
  const std::size_t missing = table_.dropped_missing;
  if (missing > 0 && !drop_missing_) {
    throw InputError(fmt::format("{} ({} a coordinate). Fill it in, or {}.", first_missing_,
                                 counted(missing, "point") + (missing == 1 ? " lacks" : " lack"),
                                 is_window_ ? "remove the row" : "pass --drop-missing"));
  }
  if (unmarked_ > 0) {
    report_unmarked();
  }
  if (count_ == 0) {
    reject_empty(table_.places.file);
  }
  if (missing > 0) {
    warn(fmt::format("{}; dropped {} with a missing coordinate.", first_missing_,
                     counted(missing, "point")));
  }
  if (spellings_.names() != table_.groups.names) {
    warn(table_.places.file +
         ": the groups' names are not UTF-8, and were read as Windows-1252. If they look wrong, "
         "give --encoding.");
  }
  for (const auto& warning :
       {similar_names_warning(table_.groups.names), similar_names_warning(table_.marks.labels),
        table_.marks.doubt_of_codes()}) {
    if (warning) {
      warn(at_place(table_.places.file, *warning));
    }
  }
  for (const auto& [column, images] : images_) {
    if (images.overlap()) {
      table_.overlaid_by = column.name;
      break;
    }
  }
  return std::move(table_);
}

}  // namespace cornerstat::cli
