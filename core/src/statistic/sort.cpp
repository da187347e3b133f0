#include "statistic/sort.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/vector_sort.hpp"

namespace cornerstat::detail {
namespace {

/// A bucket of about this many points is sorted within the second-level cache.
constexpr std::size_t bucket_points = std::size_t{1} << 14;
constexpr std::size_t max_buckets = 1024;
constexpr std::size_t max_chunks = 64;

/// Writes `from`, sorted, to the points of `to` that start at `first`.
void sort_into(ColumnsView from, Columns& to, std::size_t first) {
  // A key is the coordinate with its lowest bits replaced by the point's position.
  const double* z = from.axis(from.dim - 1);
  const std::uint64_t position = std::bit_ceil(from.size) - 1;
  const Buffer<std::uint64_t> buffer(from.size);
  const std::span keys(buffer.data(), from.size);
  for (std::size_t i = 0; i < from.size; ++i) {
    keys[i] = (std::bit_cast<std::uint64_t>(z[i]) & ~position) | i;
  }
  sort_words(keys);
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

/// Copies the points to `spread`, grouped into equal slabs along the last axis, and returns where
/// each slab starts.
std::vector<std::size_t> distribute(ColumnsView points, Columns& spread, Work work) {
  const std::size_t buckets = std::min(max_buckets, points.size / bucket_points);
  const std::size_t chunks = std::min(max_chunks, buckets);
  const std::size_t chunk_size = ceil_div(points.size, chunks);
  const double scale = real(buckets) * (1 - 0x1p-50);
  const auto for_each_chunk = [&](auto visit) {
    work.parallel_for(chunks, [&](std::size_t c) {
      visit(points.slice(c * chunk_size, chunk_size), c);
      work.advance(0.5 / real(chunks));
    });
  };
  const auto bucket_of = [scale](double z) { return static_cast<std::int32_t>(z * scale); };

  std::vector<std::vector<std::size_t>> cursors(chunks, std::vector<std::size_t>(buckets));
  for_each_chunk([&](ColumnsView chunk, std::size_t c) {
    std::size_t* counts = cursors[c].data();
    const double* z = chunk.axis(chunk.dim - 1);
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
    const double* z = chunk.axis(chunk.dim - 1);
    // An axis at a time, so that one cache line per bucket is being filled.
    for (std::size_t k = 0; k < chunk.dim; ++k) {
      std::vector<std::size_t> cursor = cursors[c];
      const double* from = chunk.axis(k);
      double* to = spread.axis(k);
      for (std::size_t i = 0; i < chunk.size; ++i) {
        to[cursor[bucket_of(z[i])]++] = from[i];
      }
    }
  });
  return starts;
}

}  // namespace

void sort_by_last_axis(Columns& points, Work work) {
  const std::size_t n = points.size();
  if (n < 4 * bucket_points) {
    if (points.dim() == 1) {
      sort_non_negative({points.axis(0), n});
    } else {
      const Columns unsorted = std::exchange(points, Columns(n, points.dim()));
      sort_into(unsorted.view(), points, 0);
    }
    work.advance();
    return;
  }
  Columns spread(n, points.dim());
  const auto starts = distribute(points.view(), spread, work.part(0.4));
  work.parallel_for(starts.size() - 1, [&](std::size_t b) {
    const std::size_t size = starts[b + 1] - starts[b];
    if (points.dim() == 1) {
      sort_non_negative({spread.axis(0) + starts[b], size});
    } else {
      sort_into(spread.view().slice(starts[b], size), points, starts[b]);
    }
    work.advance(0.6 * real(size) / real(n));
  });
  if (points.dim() == 1) {
    points = std::move(spread);
  }
}

}  // namespace cornerstat::detail
