#pragma once

#include "frontend/input/given_points.hpp"

namespace cornerstat::frontend {

/// The points of both, one after the other, with their groups matched by name. Throws `InputError`
/// unless they have the same coordinates and reference system.
GivenPoints one_after_another(GivenPoints first, GivenPoints second, const Wording& say);

}  // namespace cornerstat::frontend
