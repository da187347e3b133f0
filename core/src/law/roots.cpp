#include "law/roots.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>

namespace cornerstat::detail {

double find_root(const std::function<double(double)>& function, double low, double high,
                 double tolerance) {
  const auto close = [tolerance](double a, double b) {
    return std::abs(b - a) <= tolerance + 1e-15 * std::abs(a);
  };
  std::uintmax_t iterations = 200;
  const auto [a, b] = boost::math::tools::toms748_solve(function, low, high, close, iterations);
  return a + (b - a) / 2;
}

}  // namespace cornerstat::detail
