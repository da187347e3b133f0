#pragma once

#include <span>

#include "statistic/fading.hpp"

// The fading kernel's matrix K, without its diagonal, against several columns y at once. The
// points are in the unit cube. In the plane it takes O(n log n) time for all the scales.

namespace cornerstat::detail {

/// The columns that go together, side by side in the lanes of a vector. More take several calls.
inline constexpr std::size_t bundle_width = max_lanes;
struct alignas(64) Bundle : std::array<double, bundle_width> {};

/// K·y, from a bundle of `values` for each point. Point i has that of scale j at i × scales + j.
std::vector<Bundle> kernel_products(ColumnsView points, const Fading& fading,
                                    std::span<const Bundle> values, Work work);

/// y′Ky for each scale, in less than half the time. That of ∏ (1 - |a - b|) may follow them.
std::vector<Bundle> kernel_forms(ColumnsView points, const Fading& fading,
                                 std::span<const Bundle> values, Work work,
                                 bool with_paper = false);

}  // namespace cornerstat::detail
