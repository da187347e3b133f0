#include "support/generator.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace cornerstat::detail {

void Generator::refill() {
  draw_uniforms(stream_, position_, block_.size(), block_.data());
  if (position_ % (8 * block_.size()) == block_.size()) {
    work_.advance(0);
  }
}

/// Box and Muller.
double Generator::normal() {
  const double radius = std::sqrt(-2 * std::log(uniform()));
  return radius * std::cos(2 * std::numbers::pi * uniform());
}

/// Marsaglia and Tsang, in logs because a small shape gives values that underflow.
double Generator::log_gamma_variate(double shape) {
  if (shape < 1) {
    const double larger = log_gamma_variate(shape + 1);
    return larger + std::log(uniform()) / shape;
  }
  const double d = shape - 1.0 / 3;
  while (true) {
    const double z = normal();
    const double root = 1 + z / std::sqrt(9 * d);
    const double v = root * root * root;
    if (v > 0 && std::log(uniform()) < z * z / 2 + d * (1 - v + std::log(v))) {
      return std::log(d * v);
    }
  }
}

double Generator::beta(double a, double b) {
  const double log_first = log_gamma_variate(a);
  return 1 / (1 + std::exp(log_gamma_variate(b) - log_first));
}

/// The arrivals of a unit-rate process before the time `mean`.
std::size_t Generator::poisson(double mean) {
  std::size_t count = 0;
  double time = -std::log(uniform());
  while (time < mean) {
    ++count;
    time -= std::log(uniform());
  }
  return count;
}

}  // namespace cornerstat::detail
