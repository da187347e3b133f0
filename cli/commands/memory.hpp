#pragma once

#include "commands/input.hpp"

namespace cornerstat::cli {

/// The kinds of work whose memory differs. `law` is a statistic with no simulation.
enum class Load { law, simulation, spots, mark_spots, marks, pairs, cohort };

/// For a method that, left to itself, has a law in up to so many dimensions of a plain box.
Load load_of(const Input& input, Method method, std::size_t most_axes);

/// Throws `InputError` at once if that work would not fit, since the system may stop a process
/// that outgrows it without a word. `scales` are any that were given.
void require_memory(const Input& input, Load load, unsigned threads,
                    const std::vector<double>& scales = {}, const Metric& metric = Metric());

}  // namespace cornerstat::cli
