#pragma once

#include "cornerstat/spots.hpp"

namespace cornerstat::detail {

/// Gives a spot its place and outline in the user's units, from those in the unit cube.
void place_spot(const std::vector<double>& centre, const std::vector<Box>& cells, const Box& window,
                Spot& spot);

/// Cuts away what outlines cover where no point could be, as a node's cell may.
void clip_outlines(std::vector<Spot>& spots, const Window& window);

}  // namespace cornerstat::detail
