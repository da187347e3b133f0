#include "read/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "cornerstat/error.hpp"
#include "read/columns.hpp"
#include "read/number.hpp"
#include "read/records.hpp"

namespace cornerstat::cli {

std::size_t LineIndex::of(std::size_t point) const {
  const Run& run = *std::prev(std::ranges::upper_bound(runs_, point, {}, &Run::point));
  return run.line + (point - run.point);
}

PointTable read_points(const std::string& path, const ReadOptions& options) {
  Source source(path);
  RecordReader records(source);
  const auto place = [&] { return fmt::format("{}:{}", source.name(), records.line()); };
  const auto no_points = [&] {
    return InputError(source.name() +
                      ": there are no points. Give a table with one row per point.");
  };
  if (!records.next()) {
    throw no_points();
  }
  const bool has_header = std::ranges::none_of(
      records.fields(), [](std::string_view field) { return parse_number(field).has_value(); });
  std::vector<std::string> names;
  for (const std::string_view field : records.fields()) {
    names.push_back(has_header ? std::string(field) : fmt::format("column {}", names.size() + 1));
  }
  const auto chosen = choose_columns(names, options.columns, place());
  if (chosen.size() > max_dim) {
    throw InputError(
        fmt::format("{}: {} coordinates are past the limit of {}. Choose fewer with --columns.",
                    place(), chosen.size(), max_dim));
  }
  if (has_header && !records.next()) {
    throw no_points();
  }

  Groups groups;
  std::unordered_map<std::string, std::size_t> label_of;
  std::optional<std::size_t> group_column;
  if (options.group_column) {
    group_column = choose_columns(names, {*options.group_column}, place())[0];
    groups.column = names[*group_column];
  }
  std::vector<double> coordinates;
  LineIndex lines;
  std::size_t count = 0;
  do {
    const auto& fields = records.fields();
    if (fields.size() != names.size()) {
      throw InputError(fmt::format("{}: this row has {} of {} fields. Correct or remove it.",
                                   place(), fields.size(), names.size()));
    }
    for (const std::size_t column : chosen) {
      const auto value = parse_number(fields[column]);
      if (!value) {
        throw InputError(fmt::format("{}: {} = '{}' is not a number. Correct or remove the row.",
                                     place(), names[column], fields[column]));
      }
      coordinates.push_back(*value);
    }
    if (group_column) {
      const auto [entry, is_new] =
          label_of.try_emplace(std::string(fields[*group_column]), label_of.size());
      if (is_new) {
        groups.names.push_back(entry->first);
      }
      groups.labels.push_back(entry->second);
    }
    lines.add(count++, records.line());
  } while (records.next());

  std::vector<std::string> columns;
  columns.reserve(chosen.size());
  for (const std::size_t column : chosen) {
    columns.push_back(names[column]);
  }
  return {source.name(), columns, Points(chosen.size(), std::move(coordinates)), std::move(lines),
          std::move(groups)};
}

}  // namespace cornerstat::cli
