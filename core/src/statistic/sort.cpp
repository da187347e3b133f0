#include "statistic/sort.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "statistic/partition.hpp"
#include "support/even_bins.hpp"
#include "support/vector_sort.hpp"

namespace cornerstat::detail {
namespace {

/// A bucket of about this many points is sorted within the second-level cache.
constexpr std::size_t bucket_points = std::size_t{1} << 13;
constexpr std::size_t max_buckets = 1024;
constexpr std::size_t max_chunks = 64;

/// Leaves the greater of two words in `kept`, and returns the lesser. A compiler would turn
/// `std::min` and `std::max` into a branch, which random data mispredict.
std::uint64_t keep_greater(std::uint64_t& kept, std::uint64_t word) {
  const std::uint64_t change = (kept ^ word) & -static_cast<std::uint64_t>(kept < word);
  kept ^= change;
  return word ^ change;
}

/// An insertion sort for words of which few lie more than two places after their own.
void finish_sorting(std::span<std::uint64_t> words) {
  if (words.size() < 2) {
    return;
  }
  std::uint64_t greatest = words[0];
  std::uint64_t second = keep_greater(greatest, words[1]);
  std::uint64_t third = 0;
  for (std::size_t i = 2; i < words.size(); ++i) {
    const std::uint64_t word = keep_greater(second, keep_greater(greatest, words[i]));
    if (word >= third) [[likely]] {
      words[i - 2] = third = word;
      continue;
    }
    std::size_t place = i - 2;
    for (; place > 0 && word < words[place - 1]; --place) {
      words[place] = words[place - 1];
    }
    words[place] = word;
  }
  words[words.size() - 2] = second;
  words.back() = greatest;
}

/// Writes key(0), key(1), ... in order, given that they rise with the values z. Counting the values
/// into as many bins leaves little to do, but in crowded bins, which get a quicksort.
template <class Key>
void sort_keys(const double* z, Key key, std::span<std::uint64_t> sorted) {
  constexpr std::uint32_t crowded = 32;  // A power of two.
  const std::size_t n = sorted.size();
  if (n == 0 || n > 16 * bucket_points) {
    for (std::size_t i = 0; i < n; ++i) {
      sorted[i] = key(i);
    }
    return sort_words(sorted);
  }
  const AxisSummary range = summarise_axis({z, 0, n, 1}, 0);
  const EvenBins bin_of(range.least, range.greatest, n);
  const Buffer<std::uint32_t> buffer(2 * n);
  const std::span bins(buffer.data(), n);
  const std::span next(buffer.data() + n, n);
  std::transform(z, z + n, bins.begin(), bin_of);
  std::ranges::fill(next, 0);
  for (const std::uint32_t bin : bins) {
    ++next[bin];
  }
  const bool has_crowds = std::reduce(next.begin(), next.end(), 0U, std::bit_or()) >= crowded;
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
  for (std::size_t i = 0; i < n; ++i) {
    sorted[next[bins[i]]++] = key(i);
  }
  for (std::size_t bin = 0, first = 0; has_crowds && bin < n; first = next[bin++]) {
    if (const auto crowd = sorted.subspan(first, next[bin] - first);
        crowd.size() >= crowded && !std::ranges::is_sorted(crowd)) {
      sort_words(crowd);
    }
  }
  finish_sorting(sorted);
}

/// Writes `from`, sorted, to the points of `to` that start at `first`.
void sort_into(ColumnsView from, std::size_t axis, Columns& to, std::size_t first) {
  // The bits of doubles that are not negative are in the same order as their values. Where other
  // axes must follow, the lowest bits are replaced by the point's position.
  const double* z = from.axis(axis);
  const Buffer<std::uint64_t> buffer(from.size);
  const std::span keys(buffer.data(), from.size);
  if (from.dim == 1) {
    sort_keys(
        z, [z](std::size_t i) { return std::bit_cast<std::uint64_t>(z[i]); }, keys);
    std::ranges::transform(keys, to.axis(0) + first,
                           [](auto key) { return std::bit_cast<double>(key); });
    return;
  }
  const std::uint64_t position = std::bit_ceil(from.size) - 1;
  sort_keys(
      z, [=](std::size_t i) { return (std::bit_cast<std::uint64_t>(z[i]) & ~position) | i; }, keys);
  // The rare points that differ in the lost bits alone are put in order afterwards.
  const auto same_prefix = [&](std::uint64_t a, std::uint64_t b) { return (a ^ b) <= position; };
  const auto by_coordinate = [&](std::uint64_t a, std::uint64_t b) {
    return z[a & position] < z[b & position];
  };
  for (auto run = keys.begin();
       (run = std::adjacent_find(run, keys.end(), same_prefix)) != keys.end();) {
    const auto end = std::find_if_not(run, keys.end(), std::bind_front(same_prefix, *run));
    if (!std::is_sorted(run, end, by_coordinate)) {
      std::stable_sort(run, end, by_coordinate);
    }
    run = end;
  }
  for (std::size_t k = 0; k < from.dim; ++k) {
    const double* unsorted = from.axis(k);
    std::ranges::transform(keys, to.axis(k) + first,
                           [&](std::uint64_t key) { return unsorted[key & position]; });
  }
}

/// Copies the points to `spread`, grouped into equal slabs along the axis, and returns where
/// each slab starts.
std::vector<std::size_t> distribute(ColumnsView points, std::size_t axis, Columns& spread,
                                    Work work) {
  const std::size_t buckets = std::min(max_buckets, points.size / bucket_points);
  const std::size_t chunks = std::min(max_chunks, buckets);
  const std::size_t chunk_size = ceil_div(points.size, chunks);
  const EvenBins bucket_of(0, 1, buckets);
  const auto for_each_chunk = [&](auto visit) {
    work.parallel_for(chunks, [&](std::size_t c) {
      visit(points.slice(c * chunk_size, chunk_size), c);
      work.advance(0.5 / real(chunks));
    });
  };

  std::vector<std::vector<std::size_t>> cursors(chunks, std::vector<std::size_t>(buckets));
  for_each_chunk([&](ColumnsView chunk, std::size_t c) {
    std::size_t* counts = cursors[c].data();
    const double* z = chunk.axis(axis);
    for (std::size_t i = 0; i < chunk.size; ++i) {
      ++counts[bucket_of(z[i])];
    }
  });
  std::vector<std::size_t> starts(buckets + 1);
  for (std::size_t b = 0; b < buckets; ++b) {
    starts[b + 1] = starts[b];
    for (auto& cursor : cursors) {
      starts[b + 1] += std::exchange(cursor[b], starts[b + 1]);
    }
  }
  for_each_chunk([&](ColumnsView chunk, std::size_t c) {
    const double* z = chunk.axis(axis);
    // An axis at a time, so that one cache line per bucket is being filled.
    for (std::size_t k = 0; k < chunk.dim; ++k) {
      std::vector<std::size_t> cursor = cursors[c];
      const double* from = chunk.axis(k);
      double* to = spread.axis(k);
      for (std::size_t i = 0; i < chunk.size; ++i) {
        append_scattered(to + cursor[bucket_of(z[i])]++, from[i]);
      }
    }
  });
  return starts;
}

}  // namespace

void sort_along(Columns& points, std::size_t axis, Work work) {
  const std::size_t n = points.size();
  if (n < 4 * bucket_points) {
    const Columns unsorted = std::exchange(points, Columns(n, points.dim()));
    sort_into(unsorted.view(), axis, points, 0);
    work.advance();
    return;
  }
  Columns spread(n, points.dim());
  const auto starts = distribute(points.view(), axis, spread, work.part(0.4));
  work.parallel_for(starts.size() - 1, [&](std::size_t b) {
    const std::size_t size = starts[b + 1] - starts[b];
    sort_into(spread.view().slice(starts[b], size), axis, points, starts[b]);
    work.advance(0.6 * real(size) / real(n));
  });
}

}  // namespace cornerstat::detail
