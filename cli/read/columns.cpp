#include "read/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cornerstat/error.hpp"
#include "cornerstat/points.hpp"
#include "frontend/column_names.hpp"
#include "read/number.hpp"
#include "words.hpp"

namespace cornerstat::cli {
namespace {

using Indices = std::vector<std::size_t>;

template <class Predicate>
Indices where(const std::vector<Column>& columns, Predicate holds) {
  Indices found;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (holds(columns[k])) {
      found.push_back(k);
    }
  }
  return found;
}

std::vector<std::string> names_of(const std::vector<Column>& columns, const Indices& indices) {
  std::vector<std::string> names;
  for (const std::size_t k : indices) {
    names.push_back(display_name(columns, k));
  }
  return names;
}

std::string listed(const std::vector<Column>& columns, Indices indices) {
  constexpr std::size_t most = 60;
  const std::string more =
      indices.size() > most ? fmt::format(" and {} more", indices.size() - most) : "";
  indices.resize(std::min(most, indices.size()));
  std::vector<std::string> names = names_of(columns, indices);
  std::ranges::transform(names, names.begin(), shortened);
  return joined(names, ", ") + more;
}

std::string all_listed(const std::vector<Column>& columns) {
  return listed(columns, where(columns, [](const Column& c) {
                  return c.kind != ColumnKind::empty || !c.name.empty();
                }));
}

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

/// A table of nothing but numbers, perhaps after an index, with no names to go by.
Indices by_position(const std::vector<Column>& columns, ColumnChoice& choice,
                    const std::string& place) {
  Indices used = where(columns, [](const Column& c) { return c.kind != ColumnKind::empty; });
  std::erase(used, choice.group);
  const bool has_names =
      std::ranges::any_of(columns, [](const Column& c) { return !c.name.empty(); });
  if (has_names) {
    while (used.size() > 1 && names_an_index(columns[used[0]].name)) {
      used.erase(used.begin());
    }
  } else if (used.size() > 2 && columns[used[0]].counts_rows) {
    choice.warnings.push_back(fmt::format(
        "{}: {} counts the rows, so it was not taken for a coordinate. --columns overrides that.",
        place, display_name(columns, used[0])));
    used.erase(used.begin());
  }
  const auto is_numeric = [&](std::size_t k) { return columns[k].kind == ColumnKind::number; };
  if (used.empty() || !std::ranges::all_of(used, is_numeric)) {
    return {};
  }
  if (used.size() > 1 && (columns[used[0]].counts_rows || columns[used[0]].may_be_ids)) {
    throw InputError(
        fmt::format("{}: {} may be an id rather than a coordinate. Give --columns from: {}.", place,
                    display_name(columns, used[0]), all_listed(columns)));
  }
  const std::string& first = columns[used[0]].name;
  const bool lone_column =
      used.size() == 1 && (used[0] == 0 || columns[0].name.empty() || axis_named(first) == 'x');
  return !has_names || (lone_column && !names_an_index(first)) ||
                 are_plainly_numbered(names_of(columns, used))
             ? used
             : Indices{};
}

Indices automatic_choice(const std::vector<Column>& columns, ColumnChoice& choice,
                         const std::string& place) {
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &Column::name);
  if (choice.group) {
    names[*choice.group].clear();
  }
  const auto sets = find_named_axes(names);
  if (sets.size() > 1) {
    throw InputError(
        fmt::format("{}: the coordinates could be ({}) or ({}). Choose with --columns.", place,
                    listed(columns, sets[0].columns), listed(columns, sets[1].columns)));
  }
  Indices geometries = where(columns, [](const Column& c) { return c.kind == ColumnKind::wkt; });
  if (geometries.size() == 1 && (sets.empty() || sets[0].doubtful)) {
    return geometries;
  }
  if (sets.empty()) {
    return by_position(columns, choice, place);
  }
  Indices chosen = sets[0].columns;
  if (chosen.size() == 3 && columns[chosen[2]].kind == ColumnKind::empty) {
    choice.warnings.push_back(
        fmt::format("{}: {} is empty, so it was left out. --columns overrides that.", place,
                    columns[chosen[2]].name));
    chosen.pop_back();
  }
  if (sets[0].doubtful) {
    choice.warnings.push_back(
        fmt::format("{}: {} were taken for the coordinates. If they are not, give --columns.",
                    place, listed(columns, chosen)));
  }
  return chosen;
}

}  // namespace

std::string display_name(const std::vector<Column>& columns, std::size_t index) {
  return columns[index].name.empty() ? fmt::format("column {}", index + 1) : columns[index].name;
}

std::optional<std::size_t> find_column(const std::vector<Column>& columns,
                                       const std::string& request) {
  const std::string_view wanted = trimmed(request);
  // A number is a position even where the header has numbers for names, which start at 0.
  const auto number = parse_number(wanted);
  if (number && *number >= 1 && *number <= static_cast<double>(columns.size()) &&
      *number == std::floor(*number)) {
    return static_cast<std::size_t>(*number) - 1;
  }
  Indices found = where(columns, [&](const Column& c) { return c.name == wanted; });
  if (found.empty()) {
    found =
        where(columns, [&](const Column& c) { return lower_case(c.name) == lower_case(wanted); });
  }
  return found.empty() || wanted.empty() || wanted == "0" ? std::nullopt : std::optional(found[0]);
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
  if (choice.automatic) {
    choice.coordinates = automatic_choice(columns, choice, place);
  }
  if (choice.coordinates.empty()) {
    throw InputError(
        fmt::format("{}: cannot tell which columns are the coordinates. Give --columns from: {}.",
                    place, all_listed(columns)));
  }
  if (choice.coordinates.size() > max_dim) {
    throw InputError(
        fmt::format("{}: {} coordinates are past the limit of {}. The file needs one row per "
                    "point; choose fewer columns with --columns.",
                    place, choice.coordinates.size(), max_dim));
  }
  choice.names = names_of(columns, choice.coordinates);
  return choice;
}

}  // namespace cornerstat::cli
