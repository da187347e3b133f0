#include "inference/shared/max_t.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/shared/ranker.hpp"

namespace cornerstat::detail {

MaxT::MaxT(std::span<const double> observed, std::vector<double> centres,
           std::vector<double> spreads, double tie_tolerance, bool step_down)
    : centres_(std::move(centres)),
      spreads_(std::move(spreads)),
      tie_tolerance_(tie_tolerance),
      step_down_(step_down),
      scores_(observed.size()),
      order_(observed.size()),
      reached_(observed.size()) {
  for (std::size_t test = 0; test < observed.size(); ++test) {
    scores_[test] = score(test, observed[test]);
  }
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, {}, [this](std::size_t test) { return scores_[test]; });
}

void MaxT::add(std::span<const double> rows) {
  for (; !rows.empty(); rows = rows.subspan(order_.size()), ++rows_) {
    double largest = -HUGE_VAL;
    const auto include = [&](std::size_t test) {
      largest = std::max(largest, score(test, rows[test] + tie_tolerance_));
    };
    if (!step_down_) {
      std::ranges::for_each(order_, include);
    }
    for (const std::size_t test : order_) {
      include(test);
      reached_[test] += largest >= scores_[test] ? 1 : 0;
    }
  }
}

std::vector<double> MaxT::p_values() const {
  std::vector<double> p_values(order_.size());
  std::uint64_t most = 0;  // A step-down stops at the first test that it cannot reject.
  std::for_each(order_.rbegin(), order_.rend(), [&](std::size_t test) {
    most = std::max(most, reached_[test]);
    p_values[test] = simulated_p_value(most, rows_);
  });
  return p_values;
}

MaxT studentised_max_t(std::span<const double> observed, std::span<const double> null_rows,
                       double tie_tolerance, bool step_down) {
  const std::size_t width = observed.size();
  const double count = real(null_rows.size() / width + 1);
  const auto for_each_value = [&](auto visit) {
    for (const std::span<const double> rows : {observed, null_rows}) {
      for (std::size_t first = 0; first < rows.size(); first += width) {
        for (std::size_t test = 0; test < width; ++test) {
          visit(test, rows[first + test]);
        }
      }
    }
  };
  std::vector<double> centres(width);
  std::vector<double> spreads(width);
  for_each_value([&](std::size_t test, double value) { centres[test] += value / count; });
  for_each_value([&](std::size_t test, double value) {
    spreads[test] += (value - centres[test]) * (value - centres[test]) / count;
  });
  for (double& spread : spreads) {
    // A column that varies by rounding alone scores 0.
    spread = std::sqrt(spread) > tie_tolerance ? std::sqrt(spread) : HUGE_VAL;
  }
  MaxT tally(observed, std::move(centres), std::move(spreads), tie_tolerance, step_down);
  tally.add(null_rows);
  return tally;
}

}  // namespace cornerstat::detail
