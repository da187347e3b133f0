#include "read/text/row_kinds.hpp"

#include <algorithm>

#include "read/number.hpp"
#include "read/text/summary_rows.hpp"
#include "read/text/wkt.hpp"

namespace cornerstat::cli {

RowKinds::RowKinds(const Layout& layout, std::vector<std::size_t> chosen)
    : layout_(layout), chosen_(std::move(chosen)) {
  constexpr std::size_t most_labels = 4;
  for (std::size_t k = 0; k < layout.columns.size() && labels_.size() < most_labels; ++k) {
    if (std::ranges::count(chosen_, k) == 0 &&
        (labels_.empty() || layout.columns[k].kind != ColumnKind::number)) {
      labels_.push_back(k);
    }
  }
}

bool RowKinds::has_full_width(const Fields& fields) const {
  const std::size_t width = layout_.columns.size();
  // Some programs end only some rows in a delimiter.
  const bool lacks_spare = fields.size() + 1 == width &&
                           layout_.columns.back().kind == ColumnKind::empty &&
                           layout_.columns.back().name.empty();
  return fields.size() == width || (lacks_spare && std::ranges::max(chosen_) < fields.size()) ||
         (fields.size() > width && filled_width(fields) <= width);
}

/// Labels after the first are often free text, where the word must stand alone.
Summary RowKinds::summary_in(const Fields& fields) const {
  for (const std::size_t k : labels_) {
    if (k >= fields.size() || fields[k].empty() || !is_letter(fields[k][0])) {
      continue;
    }
    const std::string_view word = summary_word(fields[k], k != labels_[0]);
    if (!word.empty() && std::ranges::count(words_in_data_, word) == 0) {
      return {word, k == labels_[0]};
    }
  }
  return {};
}

bool RowKinds::may_be_point(const Fields& fields) const {
  return fields.size() == layout_.columns.size() && comment_sign_length(fields[0]) == 0 &&
         summary_in(fields).word.empty();
}

bool RowKinds::is_prose(const Fields& fields, std::string_view text) const {
  const bool has_word = std::ranges::adjacent_find(text, [](char a, char b) {
                          return is_letter(a) && is_letter(b);
                        }) != text.end();
  if (std::ranges::none_of(text, is_digit) && !has_word) {
    return std::ranges::none_of(fields,
                                [](auto f) { return !f.empty() && is_missing(f); });  // A rule.
  }
  const auto filled = std::ranges::count_if(fields, [](auto f) { return !f.empty(); });
  if (!has_word || is_missing(fields[0]) || is_number(fields[0]) || is_wkt(fields[0]) ||
      (filled > 1 && has_full_width(fields))) {
    return false;
  }
  if (layout_.columns[0].kind != ColumnKind::text) {
    return layout_.columns.size() > 1 || fields[0].find(' ') != std::string_view::npos;
  }
  const auto spaces = [](std::string_view label) { return std::ranges::count(label, ' '); };
  return std::ranges::all_of(layout_.sample, [&](const SampleRow& row) {
    return spaces(row.cells[0]) < spaces(fields[0]);
  });
}

/// A point with no place would have a label or a number to show for itself.
bool RowKinds::is_row_of_dashes(const Fields& fields) const {
  const auto cell = [&](std::size_t k) { return k < fields.size() ? fields[k] : ""; };
  const auto is_dash = [&](std::size_t k) { return is_listed(cell(k), " - -- \u2013 \u2014 "); };
  bool has_label = false;
  bool has_unit = false;
  for (std::size_t k = 0; k < layout_.columns.size(); ++k) {
    (layout_.columns[k].kind == ColumnKind::number ? has_unit : has_label) |= !is_missing(cell(k));
  }
  return std::ranges::all_of(chosen_, is_dash) && std::ranges::none_of(fields, is_number) &&
         (has_unit || !has_label);
}

}  // namespace cornerstat::cli
