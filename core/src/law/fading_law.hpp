#pragma once

#include <memory>

#include "law/fading_moments.hpp"
#include "law/law.hpp"

namespace cornerstat::detail {

/// The law of the statistic at one scale, for n uniform points in a box, given its cumulants.
///
/// It is the limit's leading chi-squares, and one shifted gamma with the mean, variance and third
/// cumulant that they leave. At broad scales that is nearly the limit, and at fine ones, where no
/// eigenvalue leads, nearly the gamma alone.
std::shared_ptr<const Law> box_scale_law(std::size_t n, const Fading& fading, std::size_t scale,
                                         const Cumulants& cumulants);

}  // namespace cornerstat::detail
