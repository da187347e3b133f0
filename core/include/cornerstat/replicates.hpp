#pragma once

#include <cstdint>
#include <vector>

#include "cornerstat/execution.hpp"
#include "cornerstat/points.hpp"
#include "cornerstat/window.hpp"

namespace cornerstat {

/// Seeds stay below 2^53, so that R and JSON readers, which hold them as doubles, keep them whole.
inline constexpr std::uint64_t max_seed = (std::uint64_t{1} << 53) - 1;
inline constexpr std::uint64_t max_replicates = 1'000'000'000'000;

/// With B + 1 = 10,000 the levels 0.05, 0.01 and 0.001 are attained exactly.
inline constexpr std::uint64_t default_replicates = 9999;

/// Null replicates `first`, ..., `first + count - 1`. Each depends only on the seed and its index.
struct ReplicateRange {
  std::uint64_t seed{};
  std::uint64_t first{};
  std::uint64_t count{};
};

/// How null replicates fell around an observed statistic. A tie counts on both sides.
struct TailCounts {
  std::uint64_t replicates{};
  std::uint64_t at_least{};
  std::uint64_t at_most{};

  /// (b + 1) / (B + 1), which counts the observed pattern as one more replicate.
  [[nodiscard]] double p_upper() const noexcept { return p_value(at_least); }
  [[nodiscard]] double p_lower() const noexcept { return p_value(at_most); }

  /// Merges the counts of two disjoint ranges.
  friend TailCounts operator+(const TailCounts& a, const TailCounts& b) noexcept {
    return {a.replicates + b.replicates, a.at_least + b.at_least, a.at_most + b.at_most};
  }
  friend bool operator==(const TailCounts&, const TailCounts&) = default;

 private:
  [[nodiscard]] double p_value(std::uint64_t count) const noexcept {
    return static_cast<double>(count + 1) / static_cast<double>(replicates + 1);
  }
};

/// A part of `csr_test`'s simulation, to run anywhere: the counts for ranges that tile
/// 0, ..., B - 1 add up to the counts of the test with B replicates and the same seed.
TailCounts count_tails(PointsView points, const Window& window, ReplicateRange range,
                       const Execution& execution = {});

/// The statistics of those replicates themselves, for n points in a window of that dimension.
std::vector<double> null_statistics(std::size_t n, std::size_t dim, const Window& window,
                                    ReplicateRange range, const Execution& execution = {});

}  // namespace cornerstat
