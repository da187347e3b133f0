#include "read/columns.hpp"
#include "frontend/column_names.hpp"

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

std::vector<std::string> names_in(const std::vector<Column>& columns,
                                  const std::vector<std::string>& pieces) {
  // Thousands of genes may be asked for, so only the names that have a comma are searched.
  std::vector<Column> with_commas;
  std::ranges::copy_if(columns, std::back_inserter(with_commas),
                       [](const Column& c) { return c.name.find(',') != std::string::npos; });
  return rejoined(
      pieces, [&](const std::string& name) { return find_column(with_commas, name).has_value(); });
}

/// Topics, clusters and years have numbers for names, so here a name comes before a position. But a
/// header of nothing but numbers names nothing.
std::size_t requested_by_name(const std::vector<Column>& columns, const std::string& request,
                              std::string_view flag, const std::string& place,
                              std::vector<std::string>& warnings) {
  const std::string_view wanted = trimmed(request);
  if (!parse_number(wanted) || std::ranges::count(columns, wanted, &Column::name) != 1) {
    return requested(columns, request, flag, place);
  }
  const std::size_t named = std::ranges::find(columns, wanted, &Column::name) - columns.begin();
  const bool has_words = std::ranges::any_of(
      columns, [](const Column& c) { return !c.name.empty() && !parse_number(c.name); });
  const std::size_t chosen = has_words ? named : requested(columns, request, flag, place);
  if (find_column(columns, request).value_or(named) != named) {
    warnings.push_back(
        fmt::format("{}: {} {} is both a column's name and another's number, and was taken for the "
                    "{}. For the other, rename it.",
                    place, flag, wanted, has_words ? "name" : "number, from 1"));
  }
  return chosen;
}

std::vector<NamedColumn> named_marks(const std::vector<Column>& columns, const ReadOptions& options,
                                     const std::string& place, std::vector<std::string>& warnings) {
  std::vector<NamedColumn> marks;
  const std::vector<std::string> requests = names_in(columns, options.mark_columns);
  for (const std::string& request : requests) {
    const std::size_t k =
        requested_by_name(columns, request, options.marks_flag(), place, warnings);
    if (marks.size() + options.further_numbers.size() >= requests.size() &&
        columns[k].kind > ColumnKind::number) {
      throw InputError(
          fmt::format("{}: {} does not hold numbers alone. Correct it, or if it has categories "
                      "give it to --within.",
                      place, display_name(columns, k)));
    }
    if (!options.marks_are_labels && columns[k].kind > ColumnKind::number) {
      throw InputError(
          fmt::format("{}: {} does not hold numbers alone. Correct it, or give it to --labels.",
                      place, display_name(columns, k)));
    }
    marks.push_back({k, display_name(columns, k)});
  }
  return marks;
}

/// The columns of the totals and covariates. Among all the values they go by name alone.
std::vector<std::size_t> further_columns(const std::vector<Column>& columns,
                                         const ReadOptions& options,
                                         const std::vector<NamedColumn>& marks) {
  std::vector<std::size_t> found;
  for (const std::string& name : options.further_numbers) {
    if (!options.wants_all_values() && found.size() < marks.size()) {
      found.push_back(marks[marks.size() - 1 - found.size()].index);
    } else if (const auto k = find_column(columns, name); k && !parse_number(name)) {
      found.push_back(*k);
    }
  }
  return found;
}

/// Among the columns that are neither tested nor groups.
Coordinates coordinates_among_others(const std::vector<Column>& columns, const ColumnChoice& choice,
                                     const std::vector<std::size_t>& further) {
  std::vector<Column> others;
  std::vector<std::size_t> positions;
  std::optional<std::size_t> group;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const bool is_group = std::ranges::count(choice.groups, k) > 0;
    const auto as_further = std::ranges::count(further, k);
    if (std::ranges::count(choice.marks, k, &NamedColumn::index) <= as_further &&
        !(is_group && group)) {
      group = is_group ? others.size() : group;
      others.emplace_back(columns[k]).is_covariate = as_further > 0;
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

std::vector<std::string> rejoined(const std::vector<std::string>& pieces,
                                  const std::function<bool(const std::string&)>& exists) {
  constexpr std::size_t most_commas = 8;
  std::vector<std::string> names;
  for (std::size_t first = 0, last = 0; first < pieces.size(); first = ++last) {
    std::string longer = names.emplace_back(pieces[first]);
    for (std::size_t k = first + 1; k < pieces.size() && k <= first + most_commas; ++k) {
      if (exists(longer += "," + pieces[k])) {
        names.back() = longer;
        last = k;
      }
    }
  }
  return names;
}

std::vector<std::size_t> group_columns(const std::vector<Column>& columns,
                                       const ReadOptions& options, const std::string& place,
                                       std::vector<std::string>& warnings) {
  std::vector<std::size_t> groups;
  for (const std::string& request : names_in(columns, options.group_pieces())) {
    groups.push_back(requested_by_name(columns, request, options.group_flag, place, warnings));
  }
  return groups;
}

ColumnChoice choose_columns(const std::vector<Column>& columns, const ReadOptions& options,
                            const std::string& place) {
  ColumnChoice choice{.automatic = options.columns.empty()};
  choice.groups = group_columns(columns, options, place, choice.warnings);
  if (!options.wants_all_values()) {
    choice.marks = named_marks(columns, options, place, choice.warnings);
  }
  for (const std::string& request : names_in(columns, options.columns)) {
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
  const auto further = further_columns(columns, options, choice.marks);
  if (choice.automatic) {
    const auto found =
        in_place(place, [&] { return coordinates_among_others(columns, choice, further); });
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
        !(columns[k].counts_rows && columns[k].name.empty()) &&
        std::ranges::count(choice.groups, k) == 0 &&
        std::ranges::count(choice.coordinates, k) <= std::ranges::count(further, k)) {
      choice.marks.push_back({k, display_name(columns, k)});
    }
  }
  for (std::size_t k = 0; options.mark_columns.empty() && !options.is_window && k < columns.size();
       ++k) {
    if (columns[k].kind == ColumnKind::number && !columns[k].is_constant &&
        frontend::names_a_count(columns[k].name) &&
        std::ranges::count(choice.groups, k) + std::ranges::count(choice.coordinates, k) == 0) {
      choice.warnings.push_back(
          at_place(place, frontend::count_column_warning(columns[k].name, {})));
      break;
    }
  }
  for (const std::size_t k : find_image_columns(columns, choice.coordinates, choice.groups)) {
    choice.images.push_back({k, display_name(columns, k)});
  }
  choice.groups_are_images = std::ranges::any_of(
      choice.groups, [&](std::size_t k) { return is_image_column(columns[k]); });
  return choice;
}

}  // namespace cornerstat::cli
