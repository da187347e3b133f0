#include "null/grid/axis.hpp"

#include <algorithm>
#include <cmath>

// A share f of the way across a cell of width w, the paper's factor has the weights 1 - f, w f(1 -
// f) and f. For a fading one let κ be w times the rate, and p, q and r be 1 - exp(-κx) at x = f, 1
// - f and 1. The lower line then has sinh κ(1 - f) / sinh κ = (1 - p) q (2 - q) / r (2 - r), and
// the cell's mass 2pq / κ (2 - r). Nothing there overflows or cancels, and doubling the rate takes
// p to p (2 - p).

namespace cornerstat::detail {

GridAxis::GridAxis(const std::vector<double>& lines, double lower, double upper)
    : lines_(lines), picker_({lines.begin() + 1, lines.end()}), count_(1) {
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    const bool is_inside = lines[cell] >= lower && lines[cell] < upper;
    const double span = is_inside ? width(cell) / (upper - lower) : 0;
    losses_.push_back(-span);
    gains_.push_back(1 - span / 2);
    sides_.push_back(0.5);
    owns_.push_back(span / 6);
  }
}

GridAxis::GridAxis(const std::vector<double>& lines, const Fading& fading, std::size_t axis)
    : lines_(lines), picker_({lines.begin() + 1, lines.end()}), count_(fading.size()) {
  for (std::size_t j = 0; j < count_; ++j) {
    rates_.push_back(fading.rate(j, axis));
    is_square_.push_back(fading.is_square(j) ? 1 : 0);
  }
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    for (const double rate : rates_) {
      const double kappa = width(cell) * rate;
      const double r = -std::expm1(-kappa);
      losses_.push_back(-r);
      gains_.push_back(r / kappa);
      sides_.push_back(r / (kappa * (2 - r)));
      owns_.push_back(kappa < 1e-3 ? kappa / 6 * (1 - kappa * kappa / 10)
                                   : 2 / kappa * (1 - 2 * sides_.back()));
      norms_.push_back(1 / (r * (2 - r)));
      bulges_.push_back(2 / (kappa * (2 - r)));
    }
  }
}

void GridAxis::weights_at(std::size_t cell, double x, bool integrates, double* weights) const {
  const double below = x - lines_[cell];
  const double above = lines_[cell + 1] - x;
  if (is_square_.empty()) {
    const double f = below / width(cell);
    const double span = -losses_[cell];
    weights[0] = integrates ? below * (1 - f / 2) : 1 - f;
    weights[1] = span * f * (integrates ? below * (0.5 - f / 3) : 1 - f);
    weights[2] = integrates ? below * f / 2 : f;
    return;
  }
  double p = 0;
  double q = 0;
  for (std::size_t j = 0, at = cell * count_; j < count_; ++j, ++at) {
    p = is_square_[j] != 0 ? p * (2 - p) : -std::expm1(-below * rates_[j]);
    q = is_square_[j] != 0 ? q * (2 - q) : -std::expm1(-above * rates_[j]);
    if (integrates) {
      const double lower = sides_[at] * width(cell) - (1 - p) * q * q * norms_[at] / rates_[j];
      const double upper = (1 - q) * p * p * norms_[at] / rates_[j];
      weights[j] = lower;
      weights[count_ + j] = 2 * (below - lower - upper) / (width(cell) * rates_[j]);
      weights[2 * count_ + j] = upper;
    } else {
      weights[j] = (1 - p) * q * (2 - q) * norms_[at];
      weights[count_ + j] = p * q * bulges_[at];
      weights[2 * count_ + j] = (1 - q) * p * (2 - p) * norms_[at];
    }
  }
}

void GridAxis::expand(const double* masses, std::size_t size, double* expanded) const {
  std::vector<double> state(3 * size);
  double* from_above = state.data();
  double* passed = from_above + size;
  std::fill_n(expanded, size, 0.0);
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    double* own = expanded + 2 * cell * size;
    cross(cell, own, masses + cell * size, own + 2 * size, passed, size);
  }
  for (std::size_t cell = cells(); cell-- > 0;) {
    double* own = expanded + 2 * cell * size;
    cross(cell, from_above, masses + cell * size, from_above, passed + size, size);
    for (std::size_t i = 0; i < size; ++i) {
      own[i] += from_above[i];
      own[size + i] = masses[cell * size + i];
    }
  }
}

void GridAxis::average(const double* expanded, std::size_t size, double* means) const {
  for (std::size_t cell = 0; cell < cells(); ++cell, expanded += 2 * size, means += size) {
    for (std::size_t i = 0; i < size; i += count_) {
      for (std::size_t j = 0; j < count_; ++j) {
        means[i + j] = line_means(cell)[j] * (expanded[i + j] + expanded[2 * size + i + j]) +
                       own_means(cell)[j] * expanded[size + i + j];
      }
    }
  }
}

}  // namespace cornerstat::detail
