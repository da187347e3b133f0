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
  if (!are_labels_) {
    mark.values.assign(points_ > 0 ? 1 : 0, NAN);
    mark.points.emplace(mark.values.size(), 0);
  }
}

std::optional<std::size_t> MarkColumns::first_gap(MarkCells cells) const {
  const auto gap = std::ranges::find_if(cells, are_labels_ ? is_missing_label : is_missing);
  return gap == cells.end() ? std::nullopt : std::optional<std::size_t>(gap - cells.begin());
}

std::optional<std::size_t> MarkColumns::add(MarkCells cells) {
  std::optional<std::size_t> faulty;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (are_labels_) {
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
