#pragma once

namespace cornerstat::detail {

/// Of all the grids of one search for spots. More are refused.
inline constexpr double most_spot_nodes = 5e7;

}  // namespace cornerstat::detail
