#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "cornerstat/points.hpp"
#include "cornerstat/warning.hpp"

namespace cornerstat {

/// A warning that counts the points which repeat an earlier one exactly, if there are any. With
/// `labels`, as for `csr_test_by`, only repeats within a group count. Tests keep such points.
std::optional<Warning> check_duplicates(PointsView points,
                                        std::span<const std::size_t> labels = {});

}  // namespace cornerstat
