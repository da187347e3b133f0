#include "read/marks.hpp"

#include <fmt/format.h>

#include <cmath>

#include "frontend/input/given_points.hpp"
#include "read/number.hpp"
#include "read/text/encoding.hpp"

namespace cornerstat::cli {

MarkColumns::MarkColumns(const std::vector<NamedColumn>& chosen, bool are_labels)
    : are_labels_(are_labels) {
  for (const NamedColumn& column : chosen) {
    add_column(column.name);
  }
}

void MarkColumns::add_column(std::string name) {
  names.push_back(std::move(name));
  Mark& mark = marks.emplace_back();
  if (!are_labels_ || marks.size() > 1) {
    mark.values.assign(points_ > 0 ? 1 : 0, NAN);
    mark.points.emplace(mark.values.size(), 0);
  }
}

std::optional<std::size_t> MarkColumns::first_gap(MarkCells cells) const {
  const auto gap = std::ranges::find_if(cells, [&](const std::string_view& cell) {
    return are_labels_ && &cell == cells.data() ? is_missing_label(cell) : is_missing(cell);
  });
  return gap == cells.end() ? std::nullopt : std::optional<std::size_t>(gap - cells.begin());
}

std::optional<std::size_t> MarkColumns::add(MarkCells cells) {
  std::optional<std::size_t> faulty;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (are_labels_ && k == 0) {
      const std::size_t code = spellings_.code_of(cells[k]);
      if (code == labels.size()) {
        labels.push_back(as_utf8(cells[k]));
      }
      marks[k].values.push_back(static_cast<double>(code));
    } else if (cells[k] != "0") {
      auto value = parse_number(cells[k], decimal_mark);
      if (!value && (allows_commas || cells[k].find(',') == std::string_view::npos)) {
        value = parse_formatted_number(cells[k], decimal_mark);
      }
      faulty = faulty || value || is_missing(cells[k]) ? faulty : k;
      if (value != 0) {
        marks[k].values.push_back(value.value_or(NAN));
        marks[k].points->push_back(points_);
        ++stored;
      }
    }
  }
  ++points_;
  return faulty;
}

void MarkColumns::add_all(std::span<const double> rows) {
  for (; !rows.empty(); rows = rows.subspan(marks.size()), ++points_) {
    for (std::size_t k = 0; k < marks.size(); ++k) {
      if (rows[k] != 0) {
        marks[k].values.push_back(rows[k]);
        marks[k].points->push_back(points_);
        ++stored;
      }
    }
  }
}

std::optional<Covariate> MarkColumns::take(const std::string& name, bool or_last) {
  std::vector<Column> columns;
  std::ranges::for_each(names,
                        [&](const std::string& own) { columns.insert(columns.begin(), {own}); });
  const auto found = parse_number(name) ? std::nullopt : find_column(columns, name);
  if (!found && (!or_last || names.empty())) {
    return std::nullopt;
  }
  const std::size_t k = names.size() - 1 - found.value_or(0);
  Covariate taken{names[k], std::vector<double>(points_)};
  for (std::size_t j = 0; j < marks[k].values.size(); ++j) {
    taken.values[marks[k].points ? (*marks[k].points)[j] : j] = marks[k].values[j];
  }
  names.erase(names.begin() + static_cast<std::ptrdiff_t>(k));
  marks.erase(marks.begin() + static_cast<std::ptrdiff_t>(k));
  return taken;
}

std::optional<std::string> MarkColumns::doubt_of_codes() const {
  for (std::size_t k = 0; k < marks.size(); ++k) {
    double least = 0;
    std::ranges::for_each(marks[k].values, [&](double x) { least = std::min(least, x); });
    const auto is_near = [least](double x) { return x != least && x < least / 4; };
    if (least <= -99 && std::isfinite(least) && is_code_for_missing(least) &&
        std::ranges::none_of(marks[k].values, is_near)) {
      return fmt::format(
          "{} = {} looks like a code for a missing value, and was tested as a number. If it is "
          "one, write NA in its place.",
          names[k], least);
    }
  }
  return std::nullopt;
}

}  // namespace cornerstat::cli
