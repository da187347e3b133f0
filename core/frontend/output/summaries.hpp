#pragma once

#include <string>

#include "cornerstat/scales.hpp"
#include "cornerstat/spots.hpp"
#include "frontend/ruler.hpp"

// What a result found, in words that every interface shows.

namespace cornerstat::frontend {

/// "clustering at 0.05"
std::string brief(const Finding& finding, const Ruler& ruler);

/// What is tested, as in "no evidence against ...".
std::string hypothesis_in(const WindowSummary& window);

std::string summary_of(const ScalesResult& result, const Ruler& ruler);
std::string summary_of(const SpotsResult& result, const Ruler& ruler);
std::string summary_of(const MarksResult& result, const Ruler& ruler);

}  // namespace cornerstat::frontend
