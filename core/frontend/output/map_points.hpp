#pragma once

#include "frontend/input/sample.hpp"

namespace cornerstat::frontend {

/// The points that one map can show.
struct MapPoints {
  std::vector<std::size_t> points{};   ///< Evenly chosen, rising.
  std::optional<std::size_t> group{};  ///< Set if they are of one group alone.
  std::size_t among = 0;               ///< How many they were chosen from.
};

/// If it has a `group`, only the points that have that among the `numbers` are chosen.
struct OneGroup {
  std::optional<std::size_t> group{};
  std::span<const std::size_t> numbers{};
};

/// At most that many. If `group_column` names images, and those cover the same ground, they are
/// from the largest.
MapPoints map_points(const Sample& sample, const std::string& group_column, std::size_t most,
                     OneGroup only = {});

/// A mark's values at some of its n points.
std::vector<double> values_at(const Mark& mark, std::size_t n,
                              const std::vector<std::size_t>& chosen);

}  // namespace cornerstat::frontend
