#include "cornerstat/null_distribution.hpp"

#include <fmt/format.h>

#include "cornerstat/error.hpp"
#include "geometry/dimension.hpp"
#include "law/finite_law.hpp"
#include "law/limit_law.hpp"

namespace cornerstat {

detail::BoxModel detail::checked_model(std::size_t dim, std::size_t n, WindowKind window) {
  constexpr std::size_t most = std::size_t{1} << 53;
  const std::size_t least = window == WindowKind::known ? 1 : 2;
  if (n < least || n > most) {
    throw InputError(
        fmt::format("the number of points is {}, and must be from {} to {}", n, least, most));
  }
  return {.n = n, .dim = checked_dim(dim), .bounds_from = window == WindowKind::known ? 0 : n};
}

// Limit laws last as long as the process, so the pointer owns nothing.
NullDistribution::NullDistribution(std::size_t dim)
    : Distribution(
          std::shared_ptr<const detail::Law>(std::shared_ptr<void>(), &detail::limit_law(dim))) {}

NullDistribution::NullDistribution(std::size_t dim, std::size_t n, WindowKind window)
    : Distribution(std::make_shared<detail::FiniteLaw>(detail::checked_model(dim, n, window))),
      validated_(detail::is_validated(detail::checked_model(dim, n, window))) {}

}  // namespace cornerstat
