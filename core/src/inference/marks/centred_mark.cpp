#include "inference/marks/centred_mark.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "inference/shared/effort.hpp"
#include "statistic/weighted.hpp"

// With v the stored values and m their mean over a group, y'Ay = v'Bv - 2m v'r + m² Σ r + λ y'y. So
// only the values that are not 0 enter the pair sum.

namespace cornerstat::detail {
CentredMark::CentredMark(const MarkLayout& layout, const Mark& mark)
    : layout_(layout), constant_terms_(layout.kernels()) {
  const std::span at = *mark.points;
  for (std::size_t i = 0; i < at.size(); ++i) {
    hash_ = (std::rotl(hash_, 29) ^ at[i] ^ std::bit_cast<std::uint64_t>(mark.values[i])) *
            0x9e37'79b9'7f4a'7c15U;
  }
  // A power of two, which keeps the eighth powers in range and changes nothing else.
  double largest = 1e-300;
  std::ranges::for_each(mark.values, [&](double x) { largest = std::max(largest, std::abs(x)); });
  const double unit = std::ldexp(1.0, -std::ilogb(largest));
  for (std::size_t first = 0; first < at.size() && at[first] < layout.starts.back();) {
    const auto next = std::ranges::upper_bound(layout.starts, at[first]);
    const std::size_t count =
        std::ranges::lower_bound(at.subspan(first), *next) - at.subspan(first).begin();
    add_run(next - layout.starts.begin() - 1, at.subspan(first, count),
            std::span(mark.values).subspan(first, count), unit);
    first += count;
  }
}

void CentredMark::add_run(std::size_t group, std::span<const std::size_t> at,
                          std::span<const double> values, double unit) {
  const std::size_t n = layout_.size_of(group);
  if (at.size() == n && std::ranges::adjacent_find(values, std::not_equal_to()) == values.end()) {
    return;
  }
  const bool is_dense = 2 * at.size() > n;
  const std::size_t first = values_.size();
  values_.resize(first + (is_dense ? n : at.size()));
  positions_.resize(values_.size());
  std::iota(positions_.begin() + static_cast<std::ptrdiff_t>(first), positions_.end(),
            layout_.starts[group]);
  for (std::size_t i = 0; i < at.size(); ++i) {
    const std::size_t slot = first + (is_dense ? at[i] - layout_.starts[group] : i);
    positions_[slot] = at[i];
    values_[slot] = values[i] * unit;
  }
  const std::span own = std::span(values_).subspan(first);
  const auto mean_of_own = [&] { return std::reduce(own.begin(), own.end()) / real(n); };
  if (is_dense) {  // Or a large mean would cancel.
    std::ranges::for_each(own, [mean = mean_of_own()](double& x) { x -= mean; });
  }
  Run run{group, mean_of_own()};
  const auto add_powers = [&](double y, double count) {
    run.negative_fourths += y < 0 ? count * y * y * y * y : 0;
    for (double& power : run.powers) {
      power += std::exchange(count, count * y);
    }
  };
  std::ranges::for_each(own, [&](double x) { add_powers(x - run.mean, 1); });
  add_powers(-run.mean, real(n - own.size()));
  for (std::size_t kernel = 0; kernel < layout_.kernels(); ++kernel) {
    constant_terms_[kernel] += layout_.constants_of(group, kernel)[0] *
                               (run.mean * run.mean + run.powers[2] / real(n) / real(n - 1));
  }
  runs_.push_back(run);
  ends_.push_back(values_.size());
  hands_.push_back({layout_.starts[group], n, own.size()});
  reach_ += n;
  squares_ += run.powers[2];
  fourths_ += run.powers[4];
}

double CentredMark::mean_off_diagonal(std::size_t kernel) const {
  double total = 0;
  for (const Run& run : runs_) {
    const double n = real(layout_.size_of(run.group));
    total -= layout_.constants_of(run.group, kernel)[0] / n / (n - 1) * run.powers[2];
  }
  return total / squares_;
}

ShuffleCumulants CentredMark::cumulants(std::size_t kernel) const {
  ShuffleCumulants total;
  for (const Run& run : runs_) {
    add_cumulants(layout_.constants_of(run.group, kernel) + 1, run.powers, run.negative_fourths,
                  total);
  }
  const double square = squares_ * squares_;
  return {total.variance / square, total.third / square / squares_, total.lumps / square / square,
          total.negative_lumps / square / square};
}

double CentredMark::tie_tolerance(std::size_t kernel) const {
  double total = 0;
  for (const Run& run : runs_) {
    total += layout_.constants_of(run.group, kernel)[0] / real(layout_.size_of(run.group)) *
             run.powers[2];
  }
  // The sweeps of a fading kernel lose a part in 10^16 of 1, however small their sums.
  return 1e-12 * (total / squares_ + (kernel == 0 ? 0 : 0.1));
}

void CentredMark::measure(std::span<const std::size_t> positions, std::span<double> row,
                          Work work) const {
  const std::size_t dim = layout_.places.columns;
  Columns points(positions.size(), dim + 1);
  std::ranges::copy(values_, points.axis(dim));
  std::ranges::fill(row, 0);
  for (std::size_t r = 0, i = 0; r < runs_.size(); ++r) {
    for (; i < ends_[r]; ++i) {
      for (std::size_t k = 0; k < dim; ++k) {
        points.axis(k)[i] = layout_.places(positions[i], k);
      }
      const double weight = runs_[r].mean * values_[i];
      const double* sums = &layout_.row_sums.values[positions[i] * row.size()];
      for (std::size_t kernel = 0; kernel < row.size(); ++kernel) {
        row[kernel] += weight * sums[kernel];
      }
    }
  }
  const KernelSums pairs = weighted_pair_sums(points.view(), ends_, layout_.fading, work.part(0));
  for (std::size_t kernel = 0; kernel < row.size(); ++kernel) {
    row[kernel] = (2 * (pairs[kernel].value() - row[kernel]) + constant_terms_[kernel]) / squares_;
  }
}

std::vector<double> CentredMark::observed(Work work) const {
  std::vector<double> row(layout_.kernels());
  measure(positions_, row, work);
  return row;
}

double CentredMark::cost() const {
  double total = 500;
  for (const Shuffler::Hand& hand : hands_) {
    total += shuffle_cost(hand.count, layout_.places.columns);
  }
  return total;
}

Simulation CentredMark::shuffles() const {
  const std::size_t width = layout_.kernels();
  const auto draw = [this, width](ReplicateRange batch, std::span<double> rows, Work work) {
    Shuffler shuffler(hands_);
    for (std::size_t b = 0; b < batch.count; ++b) {
      measure(shuffler.deal({batch.seed, Purpose::shuffle, hash_ >> 32, batch.first + b}),
              rows.subspan(b * width, width), work);
    }
    work.advance();
  };
  // Each batch lays out a deck.
  return {draw, 1 + static_cast<std::uint64_t>((1e6 + 10 * real(reach_)) / cost()), width};
}

}  // namespace cornerstat::detail
