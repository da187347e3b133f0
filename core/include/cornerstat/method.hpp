#pragma once

namespace cornerstat {

/// Where null probabilities come from.
enum class Method {
  automatic,    ///< Chosen from n, d and the window alone. Results never report this value.
  monte_carlo,  ///< Simulation: exact at any n, and never below 1 / (replicates + 1).
  asymptotic,   ///< The limit law, corrected to the exact mean, variance and skewness at n.
};

}  // namespace cornerstat
