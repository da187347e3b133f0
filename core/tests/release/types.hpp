#pragma once

#include <type_traits>

#include "helpers.hpp"

namespace cornerstat::testing::release {

using Count = std::uint64_t;
using Size = std::size_t;
using Numbers = std::vector<double>;
using Sizes = std::vector<Size>;
using Seed = std::optional<Count>;
using Warnings = std::vector<Warning>;

/// Compiles only if the values have exactly these types.
template <class... Expected, class... Given>
void are(const Given&... /*values*/) {
  static_assert((std::is_same_v<Expected, Given> && ...));
}

template <class... Enum>
constexpr bool count_from_zero(Enum... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

}  // namespace cornerstat::testing::release
