#pragma once

#include "commands/input.hpp"

// The steps that `report` shares with the commands that it gathers.
namespace cornerstat::cli {

RegionsReport localise(const Input& input, const RegionChoice& choice, RegionsOptions options);

Figures plot_localised(const Scene& scene, const RegionsReport& report);

/// The null law that the test used, with the result on it.
Figure plot_tested(const Input& input, const TestResult& result, const Execution& execution);

/// The histogram of those replicates, or the corrected law if there are none.
NullCurve null_curve(std::size_t n, std::size_t dim, const Window& window, ReplicateRange range,
                     const Execution& execution);

}  // namespace cornerstat::cli
