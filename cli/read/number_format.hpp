#pragma once

#include "read/layout.hpp"

namespace cornerstat::cli {

struct NumberFormat {
  char decimal_mark = '.';

  /// False while nothing has shown the mark, when 1,234 would be a guess.
  bool is_settled = false;

  std::string warning{};
};

/// Throws `InputError` if the numbers in those columns read differently under the two marks, and
/// nothing in the sample decides.
NumberFormat find_number_format(const Layout& layout, const std::vector<std::size_t>& columns,
                                const ReadOptions& options, const std::string& file);

}  // namespace cornerstat::cli
