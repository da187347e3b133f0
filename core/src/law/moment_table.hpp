#pragma once

// Written by scripts/derive_moments.py.

#include <array>
#include <cstdint>

namespace cornerstat::detail {

/// One way for the indices to coincide in a product of `pairs` factors K(x_i, x_j), i ≠ j, and
/// `singles` factors G(x_i). The axes are independent, so the product's expectation is its
/// expectation on one axis to the power d.
struct MomentShape {
  int pairs;
  int singles;
  int points;  ///< Distinct indices.
  int ways;    ///< Assignments of the factors' indices that have this shape.

  /// One-axis integrals over `denominator`: with all points uniform; summed over the choices of
  /// one point held at 0 or at 1; summed over the choices of one held at 0 and another at 1.
  std::array<std::int64_t, 3> integrals;
  std::int64_t denominator;
};

inline constexpr std::array<MomentShape, 32> moment_shapes{{
    {0, 1, 1, 1, {2, 3, 0}, 3},        {1, 0, 2, 1, {2, 6, 0}, 3},
    {0, 2, 1, 1, {9, 10, 0}, 20},      {0, 2, 2, 1, {8, 24, 9}, 18},
    {1, 1, 2, 2, {27, 70, 0}, 60},     {1, 1, 3, 1, {4, 18, 9}, 9},
    {2, 0, 2, 2, {3, 8, 0}, 6},        {2, 0, 3, 4, {27, 110, 20}, 60},
    {2, 0, 4, 1, {4, 24, 18}, 9},      {0, 3, 1, 1, {43, 35, 0}, 140},
    {0, 3, 2, 3, {18, 47, 15}, 60},    {0, 3, 3, 1, {8, 36, 27}, 27},
    {1, 2, 2, 2, {43, 98, 0}, 140},    {1, 2, 3, 1, {9, 37, 15}, 30},
    {1, 2, 2, 2, {383, 840, 0}, 1260}, {1, 2, 3, 4, {54, 221, 105}, 180},
    {1, 2, 4, 1, {8, 48, 45}, 27},     {2, 1, 2, 4, {61, 138, 0}, 180},
    {2, 1, 3, 4, {129, 483, 98}, 420}, {2, 1, 3, 8, {383, 1407, 210}, 1260},
    {2, 1, 4, 4, {27, 151, 105}, 90},  {2, 1, 3, 2, {6, 25, 12}, 18},
    {2, 1, 4, 4, {54, 301, 205}, 180}, {2, 1, 5, 1, {8, 60, 72}, 27},
    {3, 0, 2, 4, {2, 5, 0}, 5},        {3, 0, 3, 24, {61, 228, 30}, 180},
    {3, 0, 4, 6, {3, 17, 12}, 9},      {3, 0, 4, 8, {43, 224, 98}, 140},
    {3, 0, 3, 8, {19, 66, 0}, 60},     {3, 0, 4, 24, {383, 1974, 798}, 1260},
    {3, 0, 5, 12, {27, 191, 185}, 90}, {3, 0, 6, 1, {8, 72, 108}, 27},
}};

}  // namespace cornerstat::detail
