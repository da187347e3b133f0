#pragma once

// The figures in the five tables of M. Mandap, "Weak Convergence and Gaussian Limits for a
// General-Dimensional Origin-Invariant Cramér–von Mises Statistic".

#include <array>
#include <cstddef>

namespace published {

/// From 10,000 replicates.
struct NullRow {
  std::size_t dim;
  std::size_t n;
  double mean;
  double deviation;
  double p90;
  double p95;
  double p99;
};

inline constexpr std::array<NullRow, 20> null_table{{
    {1, 30, 0.1683, 0.1481, 0.3500, 0.4646, 0.7278},
    {1, 50, 0.1662, 0.1491, 0.3424, 0.4574, 0.7492},
    {1, 60, 0.1656, 0.1502, 0.3409, 0.4492, 0.7467},
    {1, 100, 0.1666, 0.1484, 0.3460, 0.4654, 0.7274},
    {2, 30, 0.1383, 0.0724, 0.2296, 0.2778, 0.3954},
    {2, 50, 0.1381, 0.0713, 0.2317, 0.2787, 0.3809},
    {2, 60, 0.1399, 0.0730, 0.2349, 0.2842, 0.3916},
    {2, 100, 0.1390, 0.0728, 0.2326, 0.2818, 0.3930},
    {3, 30, 0.0880, 0.0307, 0.1291, 0.1473, 0.1865},
    {3, 50, 0.0879, 0.0313, 0.1289, 0.1478, 0.1891},
    {3, 60, 0.0880, 0.0303, 0.1276, 0.1461, 0.1861},
    {3, 100, 0.0880, 0.0304, 0.1284, 0.1462, 0.1862},
    {4, 30, 0.0501, 0.0121, 0.0657, 0.0728, 0.0875},
    {4, 50, 0.0501, 0.0121, 0.0660, 0.0730, 0.0882},
    {4, 60, 0.0502, 0.0123, 0.0665, 0.0733, 0.0879},
    {4, 100, 0.0502, 0.0124, 0.0665, 0.0733, 0.0889},
    {5, 30, 0.0271, 0.0047, 0.0333, 0.0357, 0.0411},
    {5, 50, 0.0271, 0.0046, 0.0333, 0.0358, 0.0404},
    {5, 60, 0.0271, 0.0047, 0.0334, 0.0359, 0.0414},
    {5, 100, 0.0270, 0.0047, 0.0331, 0.0357, 0.0411},
}};

/// For d = 1 to 5 and n = 30, 50, 60 and 100: 5,000 patterns against the critical values above.
inline constexpr std::array<std::array<double, 4>, 5> sizes{{
    {0.0532, 0.0506, 0.0544, 0.0546},
    {0.0460, 0.0460, 0.0458, 0.0448},
    {0.0480, 0.0484, 0.0482, 0.0538},
    {0.0536, 0.0512, 0.0494, 0.0528},
    {0.0552, 0.0432, 0.0498, 0.0522},
}};

/// For n = 30, 50 and 100, likewise.
struct BetaRow {
  std::size_t dim;
  double shape;
  std::array<double, 3> power;
};

inline constexpr std::array<BetaRow, 6> beta_power{{
    {1, 0.5, {0.2666, 0.4606, 0.8410}},
    {1, 2.0, {0.0882, 0.2512, 0.7198}},
    {2, 0.5, {0.4768, 0.7582, 0.9906}},
    {2, 2.0, {0.2568, 0.6256, 0.9868}},
    {3, 0.5, {0.6406, 0.9178, 1.0000}},
    {3, 2.0, {0.4794, 0.8738, 0.9998}},
}};

/// By design (Beta, Matérn, hard core, Strauss), test (the statistic, even corners, Clark–Evans, L)
/// and n (50, 100): 1,000 patterns against critical values from 3,000.
inline constexpr std::array<std::array<std::array<double, 2>, 4>, 4> comparison{{
    {{{0.7440, 0.9860}, {0.6280, 0.9780}, {0.0540, 0.0240}, {0.8100, 0.9940}}},
    {{{0.9110, 0.9660}, {0.8480, 0.9330}, {0.9990, 1.0000}, {0.9890, 0.9800}}},
    {{{0.0110, 0.0000}, {0.0130, 0.0000}, {0.6750, 1.0000}, {0.2720, 1.0000}}},
    {{{0.0010, 0.0000}, {0.0020, 0.0000}, {0.9970, 1.0000}, {0.8240, 0.9400}}},
}};

/// Tails from 50,000 replicates.
struct RealRow {
  const char* name;
  double statistic;
  double p_upper;
  double p_lower;
  double clark_evans;
};

inline constexpr std::array<RealRow, 3> real_data{{
    {"swedishpines", 0.1007, 0.6521, 0.3479, 1.393},
    {"redwood", 0.2141, 0.1332, 0.8668, 0.694},
    {"cells", 0.0198, 1.0000, 0.00002, 1.796},
}};

}  // namespace published
