#pragma once

// Written by scripts/derive_shuffle_moments.py.
//
// Let the symmetric A have rows and a diagonal d that sum to 0, and y sum to 0, with S_p = Σ y^p.
// Over all orders of y, E (y'Ay)^r is the sum of table[k - 1][a][s] × invariant a × product s, over
// n (n - 1) ... (n - k + 1), for k up to n.
//
//     r = 2: Σ d², ΣΣ a²;                                    S4, S2²
//     r = 3: Σ d³, ΣΣ a³, Σ d (A²)_ii, d'Ad, tr A³;          S6, S4 S2, S3², S2³

#include <array>

namespace cornerstat::detail {

inline constexpr std::array<std::array<int, 4>, 4> second_shuffle_moment{{
    {1, 0, 0, 0},
    {7, -3, -2, 2},
    {24, -12, -8, 4},
    {36, -18, -12, 6},
}};

inline constexpr std::array<std::array<int, 20>, 6> third_shuffle_moment{{
    {1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0},
    {31, -15, -10, 0, -4, 0, 4, 0, -12, 12, 0, 0, -6, 0, 6, 0, 0, 0, 0, 0},
    {360, -240, -120, 30, -48, 24, 24, 0, -192, 168, 48, -36, -72, 36, 36, 0, 16, -24, 0, 8},
    {2340, -1710, -780, 270, -312, 228, 104, -36,  -1368, 1044,
     456,  -180,  -468, 342, 156,  -54, 144, -120, -48,   24},
    {8640, -6480, -2880, 1080, -1152, 864,  384, -144, -5184, 3888,
     1728, -648,  -1728, 1296, 576,   -216, 576, -432, -192,  72},
    {14400, -10800, -4800, 1800, -1920, 1440, 640, -240, -8640, 6480,
     2880,  -1080,  -2880, 2160, 960,   -360, 960, -720, -320,  120},
}};

}  // namespace cornerstat::detail
