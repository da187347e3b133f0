#pragma once

#include <string_view>
#include <vector>

#include "read/text/layout.hpp"
#include "read/text/records.hpp"

namespace cornerstat::cli {

struct Summary {
  std::string_view word{};  ///< Empty if the row is none.
  bool is_in_first_label = false;
};

/// What a row looks like by itself, whatever the rows around it.
class RowKinds {
 public:
  /// `chosen` are the columns of coordinates.
  RowKinds(const Layout& layout, std::vector<std::size_t> chosen);

  /// Whether the row is plainly a point if its coordinates are numbers.
  [[nodiscard]] bool may_be_point(const Fields& fields) const;

  [[nodiscard]] bool has_full_width(const Fields& fields) const;

  [[nodiscard]] Summary summary_in(const Fields& fields) const;

  /// From now on this word is a label like any other, and shows no summary.
  void allow_in_data(std::string_view word) { words_in_data_.push_back(word); }

  /// Words, where a row of the table would have numbers or a short label.
  [[nodiscard]] bool is_prose(const Fields& fields, std::string_view text) const;

  /// Units under the header, with dashes for the columns that have none.
  [[nodiscard]] bool is_row_of_dashes(const Fields& fields) const;

 private:
  const Layout& layout_;
  std::vector<std::size_t> chosen_;
  std::vector<std::size_t> labels_;  ///< The columns where a summary could have its word.
  std::vector<std::string_view> words_in_data_;
};

}  // namespace cornerstat::cli
