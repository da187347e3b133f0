#pragma once

#include <string_view>

namespace cornerstat {

/// "major.minor.patch"
std::string_view version() noexcept;

/// The vector instruction set chosen for this processor, such as "AVX2".
std::string_view instruction_set() noexcept;

}  // namespace cornerstat
