#include "inference/compare/ranking.hpp"

#include <algorithm>

namespace cornerstat::detail {
namespace {

/// Values that differ by rounding alone are ties.
double tie_margin(double value) { return 1e-12 * std::abs(value); }

}  // namespace

Ranking::Ranking(const Measures& measures, std::vector<double> null_rows,
                 std::span<const double> also_in_centre)
    : measures_(measures), count_(null_rows.size() / measures.width()) {
  const std::size_t width = measures.width();
  std::vector<double> of_scales;
  for (std::size_t r = 1; r <= count_ && measures.wants_scales(); ++r) {
    of_scales.push_back(null_rows[r * width - 1]);
  }
  of_scales_ = Ranker(std::move(of_scales));
  if (measures.ripley()) {
    centre_ = measures.ripley()->radii();
  }
  // Without an edge correction L falls well short of r, which would swamp any real deviation.
  if (measures.ripley() && !measures.extents().is_box) {
    null_rows.insert(null_rows.end(), also_in_centre.begin(), also_in_centre.end());
    std::ranges::fill(centre_, 0);
    const double patterns = real(null_rows.size() / width);
    for (std::size_t first = single_tests; first < null_rows.size(); first += width) {
      for (std::size_t k = 0; k < centre_.size(); ++k) {
        centre_[k] += null_rows[first + k] / patterns;
      }
    }
  }
  for (std::size_t column = 0; column < single_tests; ++column) {
    const auto kind = static_cast<TestKind>(column);
    for (std::size_t r = 0; r < count_ && measures.wants(kind); ++r) {
      scores_[column].push_back(score(kind, std::span(null_rows).subspan(r * width, width)));
    }
    rankers_[column] = Ranker(scores_[column]);
    for (const double value : scores_[column]) {
      const auto [all, at_least, at_most] = rank_among_nulls(kind, value);
      ranks_[column].push_back({all - 1, at_least - 1, at_most - 1});
    }
  }
}

/// With its sign.
double Ranking::largest_deviation(std::span<const double> row) const {
  double largest = 0;
  for (std::size_t k = 0; k < centre_.size(); ++k) {
    largest = std::ranges::max(largest, row[single_tests + k] - centre_[k], {},
                               [](double x) { return std::abs(x); });
  }
  return largest;
}

double Ranking::score(TestKind kind, std::span<const double> row) const {
  if (kind == TestKind::ripley_l) {
    return std::abs(largest_deviation(row));
  }
  const double value = row[column_of(kind)];
  return kind == TestKind::clark_evans && measures_.clark_evans_about_one() ? std::abs(value - 1)
                                                                            : value;
}

TailCounts Ranking::rank_among_nulls(TestKind kind, double value) const {
  return rankers_[column_of(kind)].counts(value, tie_margin(value));
}

double Ranking::p_value(TestKind kind, TailCounts rank) const {
  const bool two_tailed = kind == TestKind::clark_evans && !measures_.clark_evans_about_one();
  return two_tailed ? std::min({1.0, 2 * rank.p_upper(), 2 * rank.p_lower()}) : rank.p_upper();
}

Ranking::Outcome Ranking::rank(std::span<const double> row) const {
  Outcome outcome{.l_is_high = largest_deviation(row) > 0};
  outcome.p_values[column_of(TestKind::scales)] =
      simulated_p_value(of_scales_.counts(row.back(), tie_margin(row.back())).at_least, count_);
  for (std::size_t column = 0; column < single_tests; ++column) {
    const auto kind = static_cast<TestKind>(column);
    outcome.statistics[column] = score(kind, row);
    TailCounts rank = rank_among_nulls(kind, outcome.statistics[column]);
    rank.replicates = count_;  // A test that is not wanted has none.
    outcome.p_values[column] = p_value(kind, rank);
    if (kind == TestKind::clark_evans) {
      outcome.clark_evans_is_low =
          measures_.clark_evans_about_one() ? row[column] < 1 : rank.at_most < rank.at_least;
    }
  }
  if (!std::ranges::all_of(combined_tests,
                           [this](TestKind kind) { return measures_.wants(kind); })) {
    return outcome;
  }
  std::array<std::uint64_t, combined_tests.size()> reaching{};
  for (std::size_t r = 0; r < count_; ++r) {
    double smallest = 1;
    for (const TestKind kind : combined_tests) {
      const double value = scores_[column_of(kind)][r];
      const double lead = outcome.statistics[column_of(kind)] - value;
      const TailCounts of_pattern{1, lead >= -tie_margin(value) ? 1U : 0U,
                                  lead <= tie_margin(value) ? 1U : 0U};
      smallest = std::min(smallest, p_value(kind, ranks_[column_of(kind)][r] + of_pattern));
    }
    for (std::size_t k = 0; k < combined_tests.size(); ++k) {
      reaching[k] += smallest <= outcome.p_values[column_of(combined_tests[k])] ? 1 : 0;
    }
  }
  std::ranges::transform(reaching, outcome.adjusted.begin(),
                         [this](std::uint64_t count) { return simulated_p_value(count, count_); });
  outcome.p_values[column_of(TestKind::combined)] = std::ranges::min(outcome.adjusted);
  return outcome;
}

Envelope Ranking::envelope() const {
  const double width = rankers_[column_of(TestKind::ripley_l)].critical(0.05);
  Envelope envelope{.centre = centre_};
  for (const double centre : centre_) {
    envelope.lower.push_back(std::max(0.0, centre - width - tie_margin(width)));
    envelope.upper.push_back(centre + width + tie_margin(width));
  }
  return envelope;
}

}  // namespace cornerstat::detail
