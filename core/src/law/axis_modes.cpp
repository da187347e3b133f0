#include "law/axis_modes.hpp"

#include <cmath>
#include <numbers>

#include "support/numeric.hpp"

namespace cornerstat::detail {

double AxisMode::operator()(double s) const {
  const double angle = frequency * (s - 0.5);
  return amplitude * (is_cosine ? std::cos(angle) : std::sin(angle));
}

AxisMode sine_mode(double index) {
  const double frequency = index * std::numbers::pi;
  return {.frequency = frequency,
          .eigenvalue = 1 / (frequency * frequency),
          .amplitude = std::numbers::sqrt2};
}

AxisMode cosine_mode(double index) {
  // Newton's method on τ = jπ/2 + atan(1/τ), where τ = ω/2.
  const double start = index * std::numbers::pi / 2;
  double tau = start + 1 / (start + 1);
  for (double change = tau; std::abs(change) > 1e-9 * tau;) {
    change = (tau - start - std::atan(1 / tau)) / (1 + 1 / (1 + tau * tau));
    tau -= change;
  }
  const double squared = tau * tau;
  // The sign makes the mean positive.
  const double sign = std::sin(tau) < 0 ? -1 : 1;
  return {.frequency = 2 * tau,
          .eigenvalue = 1 / (4 * squared),
          .mean = std::sqrt(2 / (squared + 2)) / tau,
          .amplitude = sign * std::sqrt(2 * (squared + 1) / (squared + 2)),
          .is_cosine = true};
}

AxisMode axis_mode(std::size_t index) {
  return index % 2 == 0 ? cosine_mode(real(index)) : sine_mode(real(index));
}

}  // namespace cornerstat::detail
