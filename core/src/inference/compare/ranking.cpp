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
  for (std::size_t r = 1; r <= count_ && measures.wants_scales(); ++r) {
    of_scales_.push_back(null_rows[r * width - 1]);
  }
  std::ranges::sort(of_scales_);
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
    sorted_[column] = scores_[column];
    std::ranges::sort(sorted_[column]);
    for (const double value : scores_[column]) {
      ranks_[column].push_back(rank_among_nulls(kind, value));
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

Ranking::Rank Ranking::rank_among_nulls(TestKind kind, double value) const {
  const auto& sorted = sorted_[column_of(kind)];
  return {
      .at_least = real(sorted.end() - std::ranges::lower_bound(sorted, value - tie_margin(value))),
      .at_most =
          real(std::ranges::upper_bound(sorted, value + tie_margin(value)) - sorted.begin())};
}

double Ranking::extremeness(TestKind kind, Rank rank) const {
  const bool two_tailed = kind == TestKind::clark_evans && !measures_.clark_evans_about_one();
  return two_tailed ? std::min(real(count_ + 1), 2 * std::min(rank.at_least, rank.at_most))
                    : rank.at_least;
}

Ranking::Outcome Ranking::rank(std::span<const double> row) const {
  Outcome outcome{.l_is_high = largest_deviation(row) > 0};
  const double patterns = real(count_ + 1);
  const auto reaching = std::ranges::lower_bound(of_scales_, row.back() - tie_margin(row.back()));
  outcome.p_values[column_of(TestKind::scales)] = real(of_scales_.end() - reaching + 1) / patterns;
  std::array<double, single_tests> own{};
  for (std::size_t column = 0; column < single_tests; ++column) {
    const auto kind = static_cast<TestKind>(column);
    outcome.statistics[column] = score(kind, row);
    const Rank rank = rank_among_nulls(kind, outcome.statistics[column]);
    own[column] = extremeness(kind, {rank.at_least + 1, rank.at_most + 1});
    outcome.p_values[column] = own[column] / patterns;
    if (kind == TestKind::clark_evans) {
      outcome.clark_evans_is_low =
          measures_.clark_evans_about_one() ? row[column] < 1 : rank.at_most < rank.at_least;
    }
  }
  if (!std::ranges::all_of(combined_tests,
                           [this](TestKind kind) { return measures_.wants(kind); })) {
    return outcome;
  }
  outcome.adjusted.fill(1);
  for (std::size_t r = 0; r < count_; ++r) {
    double smallest = patterns;
    for (const TestKind kind : combined_tests) {
      const double value = scores_[column_of(kind)][r];
      const double lead = outcome.statistics[column_of(kind)] - value;
      Rank rank = ranks_[column_of(kind)][r];
      rank.at_least += lead >= -tie_margin(value) ? 1 : 0;
      rank.at_most += lead <= tie_margin(value) ? 1 : 0;
      smallest = std::min(smallest, extremeness(kind, rank));
    }
    for (std::size_t k = 0; k < combined_tests.size(); ++k) {
      outcome.adjusted[k] += smallest <= own[column_of(combined_tests[k])] ? 1 : 0;
    }
  }
  for (double& p : outcome.adjusted) {
    p /= patterns;
  }
  outcome.p_values[column_of(TestKind::combined)] = std::ranges::min(outcome.adjusted);
  return outcome;
}

Envelope Ranking::envelope() const {
  // A deviation is significant if fewer than this many null ones reach it.
  const std::size_t allowed = (count_ + 1) / 20;
  const double width =
      allowed == 0 ? HUGE_VAL : sorted_[column_of(TestKind::ripley_l)][count_ - allowed];
  Envelope envelope{.centre = centre_};
  for (const double centre : centre_) {
    envelope.lower.push_back(std::max(0.0, centre - width - tie_margin(width)));
    envelope.upper.push_back(centre + width + tie_margin(width));
  }
  return envelope;
}

}  // namespace cornerstat::detail
