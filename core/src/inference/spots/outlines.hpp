#pragma once

#include "cornerstat/spots.hpp"

namespace cornerstat::detail {

/// From a place in the unit cube.
std::vector<double> in_user_units(std::vector<double> unit, const Box& window);

/// Gives a spot its place and outline in the user's units, from those in the unit cube.
void place_spot(const std::vector<double>& centre, const std::vector<Box>& cells, const Box& window,
                Spot& spot);

/// Cuts away what outlines cover where no point could be, as a node's cell may.
void clip_outlines(std::vector<Spot>& spots, const Window& window);

}  // namespace cornerstat::detail
