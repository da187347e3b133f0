#include "read/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "read/number.hpp"
#include "read/table.hpp"

namespace cornerstat::cli {
namespace {

std::size_t requested(const std::vector<Column>& columns, const std::string& request,
                      std::string_view flag, const std::string& place) {
  const auto found = find_column(columns, request);
  if (!found) {
    throw InputError(fmt::format("{}: there is no column '{}'. Give {} from: {}.", place, request,
                                 flag, all_listed(columns)));
  }
  const std::string& name = columns[*found].name;
  if (!parse_number(request) && std::ranges::count(columns, name, &Column::name) > 1) {
    throw InputError(fmt::format("{}: several columns are named '{}'. Give {} its number, from 1.",
                                 place, request, flag));
  }
  return *found;
}

std::vector<NamedColumn> named_marks(const std::vector<Column>& columns, const ReadOptions& options,
                                     const std::string& place) {
  std::vector<NamedColumn> marks;
  for (std::size_t m = 0; !options.wants_all_values() && m < options.mark_columns.size(); ++m) {
    const std::size_t k = requested(columns, options.mark_columns[m], options.marks_flag(), place);
    if (!options.marks_are_labels && columns[k].kind > ColumnKind::number) {
      throw InputError(
          fmt::format("{}: {} does not hold numbers alone. Correct it, or give it to --labels.",
                      place, display_name(columns, k)));
    }
    marks.push_back({k, display_name(columns, k)});
  }
  return marks;
}

/// Among the columns that are not marks.
Coordinates coordinates_among_others(const std::vector<Column>& columns,
                                     const ColumnChoice& choice) {
  std::vector<Column> others;
  std::vector<std::size_t> positions;
  std::optional<std::size_t> group;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (std::ranges::count(choice.marks, k, &NamedColumn::index) == 0) {
      group = k == choice.group ? others.size() : group;
      others.push_back(columns[k]);
      positions.push_back(k);
    }
  }
  if (others.empty()) {
    throw InputError("there is no column besides the marks; add the coordinates");
  }
  Coordinates found = find_coordinates(others, {}, group);
  std::ranges::for_each(found.columns, [&](std::size_t& k) { k = positions[k]; });
  return found;
}

}  // namespace

std::optional<std::size_t> find_column(const std::vector<Column>& columns,
                                       const std::string& request) {
  const std::string_view wanted = trimmed(request);
  // A number is a position even where the header has numbers for names, which start at 0.
  const auto number = parse_number(wanted);
  if (number && *number >= 1 && *number <= static_cast<double>(columns.size()) &&
      *number == std::floor(*number)) {
    return static_cast<std::size_t>(*number) - 1;
  }
  auto found = std::ranges::find(columns, wanted, &Column::name);
  if (found == columns.end()) {
    found =
        std::ranges::find(columns, lower_case(wanted), [](auto& c) { return lower_case(c.name); });
  }
  const bool exists = found != columns.end() && !wanted.empty() && wanted != "0";
  return exists ? std::optional<std::size_t>(found - columns.begin()) : std::nullopt;
}

ColumnChoice choose_columns(const std::vector<Column>& columns, const ReadOptions& options,
                            const std::string& place) {
  ColumnChoice choice{.automatic = options.columns.empty()};
  if (options.group_column) {
    choice.group = requested(columns, *options.group_column, options.group_flag, place);
  }
  choice.marks = named_marks(columns, options, place);
  for (const std::string& request : options.columns) {
    const std::size_t column = requested(columns, request, "--columns", place);
    if (std::ranges::count(choice.coordinates, column) > 0) {
      throw InputError(fmt::format("{}: --columns has {} twice. Give each coordinate once.", place,
                                   display_name(columns, column)));
    }
    choice.coordinates.push_back(column);
  }
  if (options.centres && (choice.coordinates.size() == 4 || choice.coordinates.size() == 6)) {
    choice.boxes = Boxes::corners;
  }
  if (choice.automatic) {
    const auto found = in_place(place, [&] { return coordinates_among_others(columns, choice); });
    choice.coordinates = found.columns;
    choice.boxes = found.boxes;
    for (const std::string& warning : found.warnings) {
      choice.warnings.push_back(fmt::format("{}: {}.", place, warning));
    }
  }
  if (choice.coordinates.size() > max_dim) {
    throw InputError(
        fmt::format("{}: {} coordinates are past the limit of {}. The file needs one row per "
                    "point: transpose it, or choose fewer columns with --columns.",
                    place, choice.coordinates.size(), max_dim));
  }
  for (const std::size_t k : choice.coordinates) {
    choice.names.push_back(display_name(columns, k));
  }
  for (std::size_t k = 0; options.wants_all_values() && k < columns.size(); ++k) {
    if ((columns[k].kind == ColumnKind::number ||
         (columns[k].kind == ColumnKind::empty && !columns[k].name.empty())) &&
        !(columns[k].counts_rows && columns[k].name.empty()) && k != choice.group &&
        std::ranges::count(choice.coordinates, k) == 0) {
      choice.marks.push_back({k, display_name(columns, k)});
    }
  }
  for (const std::size_t k : find_image_columns(columns, choice.coordinates, choice.group)) {
    choice.images.push_back({k, display_name(columns, k)});
  }
  return choice;
}

}  // namespace cornerstat::cli
