#pragma once

#include <cstdint>

namespace cornerstat::detail {

/// SplitMix64's finaliser: one to one, and every input bit reaches every output bit.
constexpr std::uint64_t hashed(std::uint64_t word) {
  word = (word ^ (word >> 30)) * 0xbf58'476d'1ce4'e5b9;
  word = (word ^ (word >> 27)) * 0x94d0'49bb'1331'11eb;
  return word ^ (word >> 31);
}

}  // namespace cornerstat::detail
