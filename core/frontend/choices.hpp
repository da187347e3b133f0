#pragma once

#include <span>

#include "cornerstat/names.hpp"

namespace cornerstat::frontend {

/// The spellings of all an enumeration's values, in their order.
template <class Enum>
constexpr std::span<const std::string_view> choices_of() {
  return detail::names_of<Enum>;
}

}  // namespace cornerstat::frontend
