#pragma once

#include <functional>

namespace cornerstat::detail {

/// The root of a continuous function that changes sign between `low` and `high`, to nearly full
/// precision or to within `tolerance`. Boost's header is slow to parse, so it is wrapped once.
double find_root(const std::function<double(double)>& function, double low, double high,
                 double tolerance = 0);

}  // namespace cornerstat::detail
