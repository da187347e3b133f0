#include "cornerstat/duplicates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "geometry/dimension.hpp"
#include "support/buffer.hpp"
#include "support/hash.hpp"
#include "support/vector_sort.hpp"

namespace cornerstat {

// Points are compared by a 64-bit hash. Among 10^8 points that gives one false repeat in 4,000
// runs.
std::optional<Warning> check_duplicates(PointsView points, std::span<const std::size_t> labels) {
  if (!labels.empty()) {
    detail::check_label_count(labels.size(), points.size());
  }
  const detail::Buffer<std::uint64_t> buffer(points.size());
  const std::span hashes(buffer.data(), points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::uint64_t hash = labels.empty() ? 1 : labels[i] + 1;
    for (std::size_t k = 0; k < points.dim(); ++k) {
      hash = detail::hashed(hash) ^ std::bit_cast<std::uint64_t>(points(i, k) + 0.0);  // -0 is 0.
    }
    hashes[i] = hash;
  }
  detail::sort_words(hashes);
  const auto repeats = hashes.end() - std::unique(hashes.begin(), hashes.end());
  if (repeats == 0) {
    return std::nullopt;
  }
  return Warning{
      Warning::Kind::duplicate_points,
      fmt::format("{} of the {} points {} of others and {} kept; if that is from double entry, it "
                  "makes the pattern look clustered",
                  repeats, points.size(), repeats == 1 ? "is a duplicate" : "are duplicates",
                  repeats == 1 ? "was" : "were")};
}

}  // namespace cornerstat
