#pragma once

#include "cornerstat/marks.hpp"
#include "inference/shared/remote.hpp"

// Columns of values without their zeros, and as plain numbers.
namespace cornerstat::detail {

/// The mark's values that are not 0, at their rising positions in a layout. Throws `InputError` if
/// it does not fit that many points; `number` is for the message.
Mark in_layout_order(const Mark& mark, const std::vector<std::size_t>& positions,
                     std::size_t number);

/// Of such a mark, the `count` positions from `start` on, which then count from 0.
Mark part_of(const Mark& mark, std::size_t start, std::size_t count);

/// What the source gives from `first` on. Throws `InputError` if that is none, or too many.
std::vector<Mark> block_of(const MarkSource& source, std::size_t first);

/// A block has the `values` of its marks one after another, and where each `ends`. If it
/// `is_sparse` it has their `rows` too.
std::vector<Mark> marks_in(const Numbers& block, bool is_sparse);

/// Such a block, of marks that have their `points`.
Parcel parcel_of(std::span<const Mark> marks);

}  // namespace cornerstat::detail
