#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "cornerstat/cohort.hpp"
#include "cornerstat/compare.hpp"
#include "cornerstat/corners.hpp"
#include "cornerstat/csr_test.hpp"
#include "cornerstat/marks.hpp"
#include "cornerstat/pairs.hpp"
#include "cornerstat/scales.hpp"
#include "cornerstat/spots.hpp"

// The spellings that the command, Python and R share.
namespace cornerstat {

namespace detail {

/// In the order of the enumerators.
template <class Enum>
inline constexpr std::array<std::string_view, 0> names_of{};

template <>
inline constexpr auto names_of<Algorithm> = std::to_array<std::string_view>({"auto", "direct",
                                                                             "recursive"});
template <>
inline constexpr auto names_of<Alternative> = std::to_array<std::string_view>({"greater", "less",
                                                                               "two-sided"});
template <>
inline constexpr auto names_of<EdgeCorrection> =
    std::to_array<std::string_view>({"auto", "none", "translation", "isotropic"});
template <>
inline constexpr auto names_of<Method> = std::to_array<std::string_view>({"auto", "monte-carlo",
                                                                          "asymptotic"});
template <>
inline constexpr auto names_of<Rounding> = std::to_array<std::string_view>({"auto", "nearest",
                                                                            "down", "up"});
template <>
inline constexpr auto names_of<TestKind> = std::to_array<std::string_view>(
    {"cvm", "even-corners", "clark-evans", "ripley-l", "quadrat", "combined", "scales"});
template <>
inline constexpr auto names_of<Finding::Kind> =
    std::to_array<std::string_view>({"uneven-density", "clustering", "regularity"});
template <>
inline constexpr auto names_of<Spot::Kind> = std::to_array<std::string_view>({"hot", "cold"});
template <>
inline constexpr auto names_of<MarkResult::Status> =
    std::to_array<std::string_view>({"tested", "constant", "missing"});
template <>
inline constexpr auto names_of<Against> = std::to_array<std::string_view>({"auto", "others",
                                                                           "window"});
template <>
inline constexpr auto names_of<PairResult::Status> = std::to_array<std::string_view>(
    {"tested", "too-few-points", "no-shared-image", "nothing-to-compare"});
template <>
inline constexpr auto names_of<CohortEffect> = std::to_array<std::string_view>({"pairs", "values",
                                                                                "clustering"});
template <>
inline constexpr auto names_of<Comparison::Status> =
    std::to_array<std::string_view>({"tested", "too-few-subjects", "missing"});

}  // namespace detail

template <class Enum>
requires(!detail::names_of<Enum>.empty()) constexpr std::string_view name_of(Enum value) {
  return detail::names_of<Enum>.at(static_cast<std::size_t>(value));
}

/// A digit per axis, with 1 for high.
inline std::string corner_name(Corner corner, std::size_t dim) {
  std::string name;
  for (std::size_t k = 0; k < dim; ++k) {
    name += ((corner >> k) & 1U) != 0 ? '1' : '0';
  }
  return name;
}

/// For axes that have no names: x, y and z, or past three x1, x2 and so on.
inline std::vector<std::string> axis_names(std::size_t dim) {
  std::vector<std::string> names(dim);
  for (std::size_t k = 0; k < dim; ++k) {
    names[k] = dim <= 3 ? std::string(1, "xyz"[k]) : "x" + std::to_string(k + 1);
  }
  return names;
}

}  // namespace cornerstat
