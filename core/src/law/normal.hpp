#pragma once

#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

// The standard normal law's upper tail.
namespace cornerstat::detail {

inline double normal_tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

/// Far out, to a part in a thousand.
inline double log_normal_tail(double z) {
  return z < 30 ? std::log(normal_tail(z)) : -z * z / 2 - std::log(2.5066 * z);
}

inline double normal_score(double tail) {
  return std::numbers::sqrt2 * boost::math::erfc_inv(2 * tail);
}

}  // namespace cornerstat::detail
