#include "null/fit/strips.hpp"

#include <cmath>

#include "support/flush_to_zero.hpp"

namespace cornerstat::detail {
namespace {

/// Along an axis whose strips are `inner` numbers apart. With κ a strip's width times the rate,
/// exp(-rate |a - b|) has the mean (1 - exp(-κ))/κ from its edge, and 2(1 - that)/κ within it.
void add_smoothed(const std::vector<double>& widths, ExponentialKernel::Term term,
                  std::size_t inner, const std::vector<double>& from, std::vector<double>& to) {
  std::vector<std::array<double, 3>> steps;
  for (const double width : widths) {
    const double k = width * term.rate;
    const double gain = k != 0 ? -std::expm1(-k) / k : 1;
    steps.push_back(
        {gain, std::exp(-k),
         std::abs(k) < 1e-3 ? 1 - k / 3 * (1 - k / 4 * (1 - k / 5)) : 2 * (1 - gain) / k});
  }
  // Each step waits for the one before, so several narrow lines go together.
  const std::size_t line = widths.size() * inner;
  const std::size_t together = inner < 8 ? 8 : 1;
  std::vector<double> running(together * inner);
  for (std::size_t first = 0; first < from.size(); first += together * line) {
    const std::size_t lines = std::min(together, (from.size() - first) / line);
    for (const bool rises : {true, false}) {
      std::ranges::fill(running, 0);
      for (std::size_t step = 0; step < widths.size(); ++step) {
        const std::size_t strip = rises ? step : widths.size() - 1 - step;
        const auto take = [&, own = steps[strip], weight = term.weight](std::size_t at,
                                                                        double& sum) {
          const double mass = from[at];
          to[at] += weight * (own[0] * sum + own[2] / 2 * mass);
          sum = own[1] * sum + own[0] * mass;
        };
        const std::size_t start = first + strip * inner;
        for (std::size_t j = 0; together == 1 && j < inner; ++j) {
          take(start + j, running[j]);
        }
        for (std::size_t j = 0; together > 1 && j < inner; ++j) {
          for (std::size_t other = 0; other < lines; ++other) {
            take(start + other * line + j, running[j * together + other]);
          }
        }
      }
    }
  }
}

}  // namespace

/// 1 - x is the limit of 1 - sinh(εx)/ε, and this ε is within 1.5e-4 of it. A smaller one would
/// cost the square its digits, and systems would then differ in the ninth.
ExponentialKernel ExponentialKernel::paper(std::size_t dim) {
  constexpr double rate = 0.03;
  return {std::vector(dim, std::vector<Term>{{1, 0}, {0.5 / rate, rate}, {-0.5 / rate, -rate}})};
}

ExponentialKernel ExponentialKernel::at_scale(const Fading& fading, std::size_t scale) {
  ExponentialKernel kernel;
  for (std::size_t k = 0; k < fading.sides.size(); ++k) {
    kernel.factors.push_back({{1, fading.rate(scale, k)}});
  }
  return kernel;
}

ExponentialKernel ExponentialKernel::times(const ExponentialKernel& other) const {
  ExponentialKernel product{std::vector<std::vector<Term>>(factors.size())};
  for (std::size_t k = 0; k < factors.size(); ++k) {
    for (const Term& a : factors[k]) {
      for (const Term& b : other.factors[k]) {
        product.factors[k].push_back({a.weight * b.weight, a.rate + b.rate});
      }
    }
  }
  return product;
}

FitStrips::FitStrips(const FitGrid& grid, const std::vector<double>& masses, double resolution) {
  std::array<std::vector<double>, fit_axes> margins;
  for (std::size_t k = 0; k < fit_axes; ++k) {
    margins[k].resize(grid.cells(k));
  }
  grid.for_each_cell(0, grid.size(), [&](const FitCell& cell, std::size_t number) {
    for (std::size_t k = 0; k < fit_axes; ++k) {
      margins[k][cell[k]] += masses[number];
    }
  });
  const double enough = 0.9 / resolution;
  for (std::size_t k = 0; k < fit_axes; size_ *= widths_[k++].size()) {
    double mass = HUGE_VAL;
    for (std::size_t i = 0; i < grid.cells(k); ++i) {
      if (mass > 2 * enough || widths_[k].back() > enough) {
        widths_[k].push_back(mass = 0);
      }
      mass += margins[k][i];
      widths_[k].back() += grid.lines()[k][i + 1] - grid.lines()[k][i];
      offsets_[k].push_back(size_ * (widths_[k].size() - 1));
    }
  }
}

Matrix FitStrips::smoothed(const ExponentialKernel& kernel, Matrix masses) const {
  [[maybe_unused]] const FlushToZero flushing{};
  std::vector<double> sums;
  for (std::size_t k = 0, inner = masses.columns; k < kernel.factors.size();
       inner *= widths_[k++].size()) {
    sums.assign(masses.values.size(), 0);
    for (const ExponentialKernel::Term& term : kernel.factors[k]) {
      add_smoothed(widths_[k], term, inner, masses.values, sums);
    }
    masses.values.swap(sums);
  }
  return masses;
}

}  // namespace cornerstat::detail
