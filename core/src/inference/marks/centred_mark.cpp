#include "inference/marks/centred_mark.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "inference/shared/effort.hpp"
#include "statistic/partition.hpp"
#include "statistic/products.hpp"
#include "statistic/weighted.hpp"

// With v the stored values and m their mean over a group, y'Ay = v'Bv - 2m v'r + m² Σ r + λ y'y. So
// only the values that are not 0 enter the pair sum.

namespace cornerstat::detail {
namespace {

/// Fetches the row of a point a few places on, as a sparse mark's are far apart in memory.
void fetch_ahead(const Matrix& rows, std::span<const std::size_t> positions, std::size_t i) {
  const double* row = &rows.values[positions[std::min(i + 8, positions.size() - 1)] * rows.columns];
  for (std::size_t c = 0; c < rows.columns; c += 8) {
    __builtin_prefetch(row + c);
  }
  __builtin_prefetch(row + rows.columns - 1);
}

}  // namespace

CentredMark::CentredMark(const MarkLayout& layout, const Mark& mark, Fit fit)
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
  if (fit != Fit::none && layout.projection.width() > 0 && !is_constant()) {
    subtract_fit();
    if (fit == Fit::whole) {
      take_powers_of_residuals();
    }
  }
}

/// The residual is y - Bγ, so its form is y′Ay - 2γ′(AB)′y + γ′B′ABγ. AB has no mean, so the stored
/// values serve for y. With the identity for A, that gives its sum of squares.
void CentredMark::subtract_fit() {
  const std::size_t width = layout_.projection.width();
  std::vector<std::size_t> groups;
  Matrix products(runs_.size(), width);
  Matrix applied(runs_.size(), layout_.applied.columns);
  for (std::size_t r = 0, i = 0; r < runs_.size(); ++r) {
    groups.push_back(runs_[r].group);
    for (; i < ends_[r]; ++i) {
      fetch_ahead(layout_.applied, positions_, i);
      fetch_ahead(layout_.projection.basis, positions_, i);
      for (std::size_t c = 0; c < width; ++c) {
        products(r, c) +=
            (values_[i] + runs_[r].shift) * layout_.projection.basis(positions_[i], c);
      }
      const double* own = &layout_.applied.values[positions_[i] * applied.columns];
      std::transform(own, own + applied.columns, &applied(r, 0), &applied(r, 0),
                     [y = values_[i]](double x, double sum) { return sum + y * x; });
    }
  }
  coefficients_ = layout_.projection.coefficients(groups, std::move(products));
  const double before = squares_;
  for (std::size_t r = 0; r < runs_.size(); ++r) {
    for (std::size_t j = 0; width > 0 && j < applied.columns; ++j) {
      double factor = -2 * applied(r, j);
      for (std::size_t other = 0; other < width; ++other) {
        factor += layout_.forms(groups[r], j * width + other) * coefficients_(r, other);
      }
      (j / width < layout_.kernels() ? constant_terms_[j / width] : squares_) +=
          coefficients_(r, j % width) * factor;
    }
  }
  if (squares_ < 1e-9 * before) {  // The fit leaves nothing but rounding.
    runs_.clear();
  }
}

template <class Visit>
void CentredMark::each_residual(Visit visit) const {
  const Projection& fit = layout_.projection;
  alignas(64) std::array<double, 512> residuals{};
  for (std::size_t r = 0, i = 0; r < runs_.size(); ++r) {
    const std::size_t group = runs_[r].group;
    double offset = -runs_[r].mean;
    for (std::size_t c = 0; c < coefficients_.columns; ++c) {
      offset += coefficients_(r, c) * fit.mean(group, c);
    }
    for (std::size_t first = layout_.starts[group]; first < layout_.starts[group + 1];
         first += residuals.size()) {
      const std::span own =
          std::span(residuals).first(std::min(residuals.size(), layout_.starts[group + 1] - first));
      std::ranges::fill(own, offset);
      for (std::size_t c = 0; c < coefficients_.columns; ++c) {
        const double* column = &fit.basis.values[first * fit.width() + c];
        for (std::size_t j = 0, step = fit.width(); j < own.size(); ++j) {
          own[j] -= coefficients_(r, c) * column[j * step];
        }
      }
      for (; i < ends_[r] && positions_[i] < first + own.size(); ++i) {
        own[positions_[i] - first] += values_[i];
      }
      visit(r, first, std::span<const double>(own));
    }
  }
}

void CentredMark::take_powers_of_residuals() {
  for (Run& run : runs_) {
    run.powers = {};
    run.negative_fourths = 0;
  }
  fourths_ = 0;
  each_residual([this](std::size_t r, std::size_t /*first*/, std::span<const double> residuals) {
    const std::array<double, 6> sums = sum_powers(residuals);
    for (std::size_t k = 0; const std::size_t power : {2, 3, 4, 6, 8}) {
      runs_[r].powers[power] += sums[k++];
    }
    runs_[r].negative_fourths += sums[5];
    fourths_ += sums[2];
  });
}

Mark CentredMark::residuals() const {
  Mark all{.points = std::vector<std::size_t>()};
  each_residual([&all](std::size_t /*run*/, std::size_t first, std::span<const double> own) {
    all.values.insert(all.values.end(), own.begin(), own.end());
    all.points->resize(all.values.size());
    std::iota(all.points->end() - std::ssize(own), all.points->end(), first);
  });
  return all;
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
  const double shift = is_dense ? mean_of_own() : 0;  // Or a large mean would cancel.
  std::ranges::for_each(own, [shift](double& x) { x -= shift; });
  Run run{group, mean_of_own(), shift};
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

template <class Sum>
void CentredMark::finish(std::span<const std::size_t> positions, Sum sum_for,
                         std::span<double> row) const {
  std::ranges::fill(row, 0);
  for (std::size_t r = 0, i = 0; r < runs_.size(); ++r) {
    for (; i < ends_[r]; ++i) {
      fetch_ahead(layout_.row_sums, positions, i);
      const double weight = runs_[r].mean * values_[i];
      const double* sums = &layout_.row_sums.values[positions[i] * row.size()];
      for (std::size_t kernel = 0; kernel < row.size(); ++kernel) {
        row[kernel] += weight * sums[kernel];
      }
    }
  }
  for (std::size_t kernel = 0; kernel < row.size(); ++kernel) {
    row[kernel] = (2 * (sum_for(kernel) - row[kernel]) + constant_terms_[kernel]) / squares_;
  }
}

void CentredMark::measure(std::span<const std::size_t> positions, std::span<double> row,
                          Work work) const {
  const std::size_t dim = layout_.places.columns;
  Columns points(values_.size(), dim + 1);
  std::ranges::copy(values_, points.axis(dim));
  for (std::size_t i = 0; i < points.size(); ++i) {
    fetch_ahead(layout_.places, positions, i);
    for (std::size_t k = 0; k < dim; ++k) {
      points.axis(k)[i] = layout_.places(positions[i], k);
    }
  }
  const KernelSums pairs = weighted_pair_sums(std::move(points), ends_, layout_.fading, work);
  finish(
      positions, [&](std::size_t kernel) { return pairs[kernel].value(); }, row);
}

bool CentredMark::is_best_bundled() const {
  return 3 * values_.size() > layout_.starts.back() &&
         layout_.starts.back() >= 500 * layout_.groups();
}

std::vector<std::vector<double>> CentredMark::observed(std::span<const CentredMark* const> marks,
                                                       Work work) {
  const MarkLayout& layout = marks[0]->layout_;
  std::vector<Bundle> values = scattered_zeros<Bundle>(layout.starts.back());
  for (std::size_t c = 0; c < marks.size(); ++c) {
    for (std::size_t i = 0; i < marks[c]->values_.size(); ++i) {
      values[marks[c]->positions_[i]][c] = marks[c]->values_[i];
    }
  }
  std::vector<std::vector<Bundle>> forms(layout.groups());
  work.parallel_for(forms.size(), [&](std::size_t g) {
    forms[g] = kernel_forms(layout.points_of(g).view(), layout.fading,
                            std::span(values).subspan(layout.starts[g], layout.size_of(g)),
                            work.part(real(layout.size_of(g)) / real(values.size())), true);
  });
  std::vector rows(marks.size(), std::vector<double>(layout.kernels()));
  for (std::size_t c = 0; c < marks.size(); ++c) {
    const auto sum_for = [&](std::size_t kernel) {
      CompensatedSum sum;
      for (const std::vector<Bundle>& own : forms) {
        sum += (kernel == 0 ? own.back() : own[kernel - 1])[c] / 2;
      }
      return sum.value();
    };
    marks[c]->finish(marks[c]->positions_, sum_for, rows[c]);
  }
  return rows;
}

std::vector<double> CentredMark::observed(Work work) const {
  std::vector<double> row(layout_.kernels());
  is_constant() ? work.advance() : measure(positions_, row, work);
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
      measure(shuffler.deal({batch.seed, Purpose::shuffle, stream(), batch.first + b}),
              rows.subspan(b * width, width), work.part(0));
    }
    work.advance();
  };
  // Each batch lays out a deck.
  return {draw, 1 + static_cast<std::uint64_t>((1e6 + 10 * real(reach_)) / cost()), width};
}

}  // namespace cornerstat::detail
