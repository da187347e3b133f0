#include "frontend/column_choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cornerstat/error.hpp"
#include "frontend/column_names.hpp"

namespace cornerstat::frontend {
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

std::string listed(const std::vector<Column>& columns, const Indices& indices) {
  constexpr std::size_t most = 60;
  std::string text;
  for (std::size_t k = 0; k < std::min(most, indices.size()); ++k) {
    text += fmt::format("{}{:.60}", k == 0 ? "" : ", ", display_name(columns, indices[k]));
  }
  return text + (indices.size() > most ? fmt::format(" and {} more", indices.size() - most) : "");
}

std::string doubt(const std::vector<Column>& columns, const Indices& used, std::string_view flag) {
  return fmt::format("{} were taken for the coordinates. If they are not, give {}",
                     listed(columns, used), flag);
}

/// A table of nothing but numbers, perhaps after an index, with no names of axes to go by.
Coordinates by_position(const std::vector<Column>& columns, TableOrigin origin,
                        std::optional<std::size_t> besides, std::string_view flag) {
  Coordinates found{where(columns, [](const Column& c) { return c.kind != ColumnKind::empty; })};
  Indices& used = found.columns;
  std::erase(used, besides);
  const auto is_index = [](const Column& c) { return names_an_index(c.name); };
  const bool has_names = !where(columns, [](const Column& c) { return !c.name.empty(); }).empty();
  if (has_names) {
    while (used.size() > 1 && is_index(columns[used[0]])) {
      used.erase(used.begin());
    }
  } else if (used.size() > 2 && columns[used[0]].counts_rows) {
    found.warnings.push_back(
        fmt::format("{} counts the rows, so it was not taken for a coordinate. {} overrides that",
                    display_name(columns, used[0]), flag));
    used.erase(used.begin());
  }
  const auto is_numeric = [&](std::size_t k) { return columns[k].kind == ColumnKind::number; };
  if (used.empty() || !std::ranges::all_of(used, is_numeric)) {
    return {};
  }
  const Column& first = columns[used[0]];
  if (used.size() > 1 && (first.counts_rows || first.may_be_ids)) {
    throw InputError(fmt::format("{} may be an id rather than a coordinate. Give {} from: {}",
                                 display_name(columns, used[0]), flag, all_listed(columns)));
  }
  std::vector<std::string> names(used.size());
  std::ranges::transform(used, names.begin(), [&](std::size_t k) { return columns[k].name; });
  const bool is_alone = used.size() == 1 && !is_index(first) &&
                        (used[0] == 0 || columns[0].name.empty() || axis_named(first.name) == 'x');
  if (!has_names || is_alone || are_plainly_numbered(names)) {
    return found;
  }
  found.warnings.push_back(doubt(columns, used, flag));
  return origin == TableOrigin::frame && where(columns, is_index).empty() ? found : Coordinates{};
}

}  // namespace

std::string display_name(const std::vector<Column>& columns, std::size_t index) {
  return columns[index].name.empty() ? fmt::format("column {}", index + 1) : columns[index].name;
}

std::string all_listed(const std::vector<Column>& columns) {
  const auto exists = [](const Column& c) {
    return c.kind != ColumnKind::empty || !c.name.empty();
  };
  return listed(columns, where(columns, exists));
}

Coordinates find_coordinates(const std::vector<Column>& columns, TableOrigin origin,
                             std::optional<std::size_t> besides) {
  const std::string_view flag = origin == TableOrigin::file ? "--columns" : "columns";
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &Column::name);
  if (besides) {
    names[*besides].clear();
  }
  const auto sets = find_named_axes(names);
  if (sets.size() > 1) {
    throw InputError(fmt::format("the coordinates could be ({}) or ({}). Choose with {}",
                                 listed(columns, sets[0].columns), listed(columns, sets[1].columns),
                                 flag));
  }
  const auto shapes = where(columns, [](const Column& c) { return c.kind == ColumnKind::wkt; });
  if (shapes.size() == 1 && (sets.empty() || sets[0].doubtful)) {
    return {shapes};
  }
  auto found =
      sets.empty() ? by_position(columns, origin, besides, flag) : Coordinates{sets[0].columns};
  Indices& used = found.columns;
  if (used.empty()) {
    throw InputError(fmt::format("cannot tell which columns are the coordinates. Give {} from: {}",
                                 flag, all_listed(columns)));
  }
  if (used.size() == 3 && columns[used[2]].kind == ColumnKind::empty) {
    found.warnings.push_back(
        fmt::format("{} is empty, so it was left out. {} overrides that", names[used[2]], flag));
    used.pop_back();
  }
  if (!sets.empty() && sets[0].doubtful) {
    found.warnings.push_back(doubt(columns, used, flag));
  }
  return found;
}

}  // namespace cornerstat::frontend
