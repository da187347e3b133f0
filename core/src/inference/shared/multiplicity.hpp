#pragma once

#include <algorithm>
#include <utility>
#include <vector>

// Adjusted p-values, in the order of the given ones.
namespace cornerstat::detail {

std::vector<double> holm(const std::vector<double>& p_values);
std::vector<double> benjamini_hochberg(const std::vector<double>& p_values);

/// Sets the rows' `p_holm` and `p_bh`. It then sorts them and sets their `rank`: those with `p_bh`
/// up to 0.05 and then the others, each by falling `interest(row)`.
template <class Row, class Interest>
void adjust_and_rank(std::vector<Row*>& tested, Interest interest) {
  std::vector<double> p_values(tested.size());
  std::ranges::transform(tested, p_values.begin(), &Row::p_value);
  const std::vector<double> by_holm = holm(p_values);
  const std::vector<double> by_bh = benjamini_hochberg(p_values);
  for (std::size_t k = 0; k < tested.size(); ++k) {
    tested[k]->p_holm = by_holm[k];
    tested[k]->p_bh = by_bh[k];
  }
  std::ranges::stable_sort(tested, {}, [&](const Row* row) {
    return std::pair{row->p_bh > 0.05, -interest(*row)};
  });
  for (std::size_t k = 0; k < tested.size(); ++k) {
    tested[k]->rank = k + 1;
  }
}

}  // namespace cornerstat::detail
