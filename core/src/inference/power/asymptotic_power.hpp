#pragma once

#include "cornerstat/simulate.hpp"
#include "law/noncentral.hpp"

namespace cornerstat::detail {

/// The large-sample law of T for a process of independent points in a box. Throws `InputError` for
/// any other process or window.
///
/// The scores have their covariance under the process itself. That tends to the null one as the
/// process nears uniformity, and is closer to the truth before it does.
NoncentralLimit limit_under(const Process& process, const Window& window);

}  // namespace cornerstat::detail
