#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <utility>

#include "geometry/columns.hpp"

// What the recursions over pairs share: sets of points, and cutting them in two along an axis.

namespace cornerstat::detail {

/// Points, and a share in their storage. A set is freed when the last problem that has it has split
/// it, which keeps the memory to a small multiple of the input.
struct Set {
  Set() = default;
  explicit Set(Columns columns)
      : storage(std::make_shared<const Columns>(std::move(columns))), points(storage->view()) {}

  std::shared_ptr<const Columns> storage;
  ColumnsView points;
};

struct Cut {
  double pivot = 0;
  std::size_t below_a = 0;
  std::size_t below_b = 0;
};

/// A cut with points on both sides, for coordinates that are not all equal. The mean is cheap and
/// usually even enough. Otherwise the median bounds the depth of the recursion: either the cut is
/// even, or one side is mostly a single value, which the next cut isolates.
Cut find_cut(ColumnsView a, ColumnsView b, std::size_t axis, double mean);

/// The `below` points that are less than the pivot, and the others, each in order.
std::pair<Set, Set> split_set(Set set, std::size_t axis, double pivot, std::size_t below);

/// The pairs within `a` if `axis` is 0. Otherwise the pairs between `a` and `b`, which are ordered
/// on the axes before `axis`.
struct Problem {
  Set a{};
  Set b{};
  std::size_t axis = 0;
  std::uint32_t a_is_upper = 0;

  [[nodiscard]] bool empty() const {
    return a.points.size == 0 || (axis > 0 && b.points.size == 0);
  }
};

using Children = std::array<Problem, 4>;

/// Splits on the problem's axis, keeping the order of the points. Within a set the children are the
/// pairs across the cut and then those on each side. Between sets, the first two share no point,
/// and nor do the last two.
Children split(Problem problem);

}  // namespace cornerstat::detail
