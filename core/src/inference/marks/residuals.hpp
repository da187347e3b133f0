#pragma once

#include "inference/marks/centred_mark.hpp"

namespace cornerstat::detail {

/// Gives a layout its last three members, for a design with a row for each of its points.
void add_projection(MarkLayout& layout, Matrix design, Work work);

/// The null for an adjusted mark that few points have. Shuffling its residuals would part each from
/// its own depth. So its counts go to other points of their groups, by chances in proportion to the
/// totals, and it is fitted afresh. `running_totals` are over the layout. All must outlive this.
Simulation deals_of(const MarkLayout& layout, const std::vector<double>& running_totals,
                    const Mark& mark, const CentredMark& centred);

}  // namespace cornerstat::detail
