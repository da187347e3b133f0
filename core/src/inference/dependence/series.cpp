#include "inference/dependence/series.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "cornerstat/error.hpp"

// The projections of a stationary series on its first B cosines are, in the limit, independent
// normal vectors with the long-run covariance, and independent of its mean. Their mean outer
// product is positive semidefinite, has B degrees of freedom, and is blind to a shift of the mean.
namespace cornerstat::detail {
namespace {

constexpr std::size_t least_length = 10;
constexpr std::size_t most_bins = 8192;
constexpr std::size_t bins_per_cosine = 8;
constexpr std::size_t most_cosines = most_bins / bins_per_cosine;

/// Simulation shows the size of the tests drifting below this.
constexpr double least_safe_bandwidth = 10;

std::size_t checked_length(std::size_t n) {
  if (n < least_length) {
    throw InputError(fmt::format(
        "{} points are too few to estimate serial dependence from; at least {} are needed", n,
        least_length));
  }
  return n;
}

/// At lag 1, for the first columns of a centred series.
std::vector<double> autocorrelations(const Matrix& series, std::size_t columns) {
  std::vector<double> products(columns);
  std::vector<double> squares(columns);
  for (std::size_t t = 0; t < series.rows; ++t) {
    for (std::size_t j = 0; j < columns; ++j) {
      squares[j] += series(t, j) * series(t, j);
      products[j] += t == 0 ? 0 : series(t, j) * series(t - 1, j);
    }
  }
  std::ranges::transform(products, squares, products.begin(), [](double product, double square) {
    return square > 0 ? product / square : 0;
  });
  return products;
}

}  // namespace

ScoreSeries::ScoreSeries(std::size_t n, std::size_t width, const AddScores& add_scores, Work work)
    : n_(checked_length(n)),
      bin_size_(ceil_div(n, most_bins)),
      sums_(ceil_div(n, bin_size_), width) {
  const std::size_t per_task = 1 + 4096 / bin_size_;
  work.parallel_for(ceil_div(bins(), per_task), [&](std::size_t task) {
    for (std::size_t bin = task * per_task; bin < std::min(bins(), (task + 1) * per_task); ++bin) {
      add_scores(start_of(bin), start_of(bin + 1) - start_of(bin), {&sums_(bin, 0), width});
      work.advance(1 / real(bins()));
    }
  });
}

std::vector<double> ScoreSeries::total(std::size_t first, std::size_t end) const {
  std::vector<double> totals(sums_.columns);
  for (std::size_t bin = first; bin < end; ++bin) {
    for (std::size_t j = 0; j < totals.size(); ++j) {
      totals[j] += sums_(bin, j);
    }
  }
  return totals;
}

Matrix ScoreSeries::merged(std::size_t factor) const {
  const std::vector<double> totals = total(0, bins());
  Matrix series(ceil_div(bins(), factor), sums_.columns);
  for (std::size_t bin = 0; bin < bins(); ++bin) {
    const double share = real(start_of(bin + 1) - start_of(bin)) / real(n_);
    double* row = &series(bin / factor, 0);
    for (std::size_t j = 0; j < series.columns; ++j) {
      row[j] += sums_(bin, j) - share * totals[j];
    }
  }
  return series;
}

/// κ, in points, where the spectrum falls like 1 - κ²ω²/2 near 0. For an AR(1) series
/// κ = √(2r)/(1 - r). A weak, slow drift shows only in sums, so this is the largest κ that is
/// significant for any score at any scale.
double ScoreSeries::memory(std::size_t telling) const {
  double longest = 2;
  for (std::size_t factor = 1; factor == 1 || bins() / factor >= 24; factor *= 4) {
    const Matrix series = merged(factor);
    for (const double r : autocorrelations(series, telling)) {
      if (r * std::sqrt(real(series.rows)) > 3) {
        longest = std::max(longest, real(factor * bin_size_) * std::sqrt(2 * r) / (1 - r));
      }
    }
  }
  return longest;
}

LongRunCovariance ScoreSeries::long_run(std::optional<std::size_t> bandwidth, std::size_t telling,
                                        Work work) const {
  const std::size_t most = std::min(most_cosines, n_ / 2);
  if (bandwidth && (*bandwidth < 1 || *bandwidth > most)) {
    throw InputError(fmt::format("the bandwidth is {}, and for {} points must be from 1 to {}",
                                 *bandwidth, n_, most));
  }
  // The bias grows as (κB/n)² and the noise as 1/B, and this balances their effects on a test.
  const double lasts = memory(telling);
  const double balanced = std::pow(real(n_) / lasts, 2.0 / 3);
  const std::size_t width = sums_.columns;
  LongRunCovariance found{.covariance = Matrix(width, width),
                          .bandwidth = bandwidth.value_or(std::clamp(
                              static_cast<std::size_t>(balanced), std::size_t{4}, most))};
  if (balanced < least_safe_bandwidth) {
    found.warnings.push_back(
        {Warning::Kind::too_dependent,
         fmt::format(
             "the sequence is too short or too sticky to calibrate well: its {} points have "
             "a memory of about {:.0f}, which needs {:.0f} or more; the result is only a "
             "rough guide, and a drift or sorted rows would do the same",
             n_, lasts, std::ceil(lasts * std::pow(least_safe_bandwidth, 1.5)))});
  }

  const std::size_t cosines = found.bandwidth;
  const std::size_t factor = std::max<std::size_t>(1, bins() / (bins_per_cosine * cosines));
  const Matrix series = merged(factor);
  const std::vector<double> fitted = autocorrelations(merged(1), width);
  Matrix projections(cosines, width);
  work.parallel_for(cosines, [&](std::size_t k) {
    const double frequency = std::numbers::pi * real(k + 1) / real(n_);
    double* row = &projections(k, 0);
    for (std::size_t t = 0; t < series.rows; ++t) {
      const double weight =
          std::cos(frequency * real(start_of(t * factor) + start_of((t + 1) * factor)) / 2);
      for (std::size_t j = 0; j < width; ++j) {
        row[j] += weight * series(t, j);
      }
    }
    // Prewhitening: each score's AR(1) fit says how far its spectrum has fallen by this frequency.
    const double bend = 2 * (1 - std::cos(frequency * real(bin_size_)));
    for (std::size_t j = 0; j < width; ++j) {
      const double fall = 1 + bend * fitted[j] / ((1 - fitted[j]) * (1 - fitted[j]));
      row[j] *= std::sqrt(std::min(fall, 4.0) * 2 / real(n_) / real(cosines));
    }
    work.advance(0.5 / real(cosines));
  });
  for (std::size_t k = 0; k < cosines; ++k) {
    for (std::size_t a = 0; a < width; ++a) {
      const double weight = projections(k, a);
      for (std::size_t b = 0; b < width; ++b) {
        found.covariance(a, b) += weight * projections(k, b);
      }
    }
    work.advance(0.5 / real(cosines));
  }
  return found;
}

}  // namespace cornerstat::detail
