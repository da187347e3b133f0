#pragma once

#include <hwy/contrib/sort/vqsort.h>

#include <cstdint>
#include <span>

// Highway's quicksort. Only its 64-bit integer form exists on every target; the others abort.
namespace cornerstat::detail {

inline void sort_words(std::span<std::uint64_t> words) {
  hwy::Sorter()(words.data(), words.size(), hwy::SortAscending());
}

/// The bits of doubles that are not negative are in the same order as their values.
inline void sort_non_negative(std::span<double> values) {
  sort_words({reinterpret_cast<std::uint64_t*>(values.data()), values.size()});
}

}  // namespace cornerstat::detail
