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
    choice.group = requested(columns, *options.group_column, "--by", place);
  }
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
    const auto found = in_place(place, [&] { return find_coordinates(columns, {}, choice.group); });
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
  for (const std::size_t k : find_image_columns(columns, choice.coordinates, choice.group)) {
    choice.images.push_back({k, display_name(columns, k)});
  }
  return choice;
}

}  // namespace cornerstat::cli
