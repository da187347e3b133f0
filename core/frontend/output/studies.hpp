#pragma once

#include "frontend/output/records.hpp"

// The records and the words of `pairs` and `cohort`. Their tables have numbers for names.

namespace cornerstat::frontend {

/// Each by its number.
struct StudyNames {
  std::vector<std::string> labels{};
  std::vector<std::string> columns{};
  std::vector<std::string> subjects{};
  std::vector<std::string> groups{};

  /// "T cell around tumour", a column's name, or "clustering".
  [[nodiscard]] std::string of(const Comparison& comparison) const;
};

Record record_of(const PairsResult& result, const Ruler& ruler, const StudyNames& names);
Record record_of(const CohortResult& result, const Ruler& ruler, const StudyNames& names);

std::string summary_of(const PairsResult& result, const Ruler& ruler, const StudyNames& names);
std::string summary_of(const CohortResult& result, const Ruler& ruler, const StudyNames& names);

/// What a cohort's effect is, for an axis: "ratio of observed to expected".
std::string_view effect_words(CohortEffect effect);

/// For a matrix of pairs: the one mean, or the second group's over the first's, or of more groups
/// the highest over the lowest. NaN if it was not tested.
double contrast_of(const Comparison& comparison);

/// Those that were tested by rank, and then the others.
template <class Row>
std::vector<const Row*> by_rank(const std::vector<Row>& rows) {
  std::vector<const Row*> order(rows.size());
  std::ranges::transform(rows, order.begin(), [](const Row& row) { return &row; });
  std::ranges::stable_sort(order, {}, [](const Row* row) {
    return std::pair{row->rank == 0, row->rank};
  });
  return order;
}

}  // namespace cornerstat::frontend
