#pragma once

#include "cornerstat/window.hpp"

namespace cornerstat::detail {

/// Cuts away what shapes in the bounds of a planar window cover where no point could be.
void keep_habitable(const std::vector<std::vector<Polygon::Part>*>& shapes, const Window& window);

}  // namespace cornerstat::detail
